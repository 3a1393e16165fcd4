package harness

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// SnapshotFile is the experiment file within a snapshot.
const SnapshotFile = "experiment.toml"

// Snapshot returns the definition, its economies and its scripts as files, by their paths
// within a folder, with forward slashes. Loading [SnapshotFile] from that
// folder gives the same runs and the same snapshot. Comments, layout and the
// places of the original files leave no trace in it.
func (p *Plan) Snapshot() map[string][]byte {
	files := p.commands.copies()
	b := appendText(nil, "name", p.Name)
	if p.Description != "" {
		b = appendText(b, "description", p.Description)
	}
	b = appendText(fmt.Appendf(b, "repeats = %d\n", p.Repeats), "timeout", p.Timeout.String())

	paths := map[string]string{} // by content
	for _, c := range p.cases {
		b = appendText(append(b, "\n[[case]]\n"...), "name", c.name)
		if c.base == nil {
			b = appendText(b, "family", c.family.String())
		} else {
			content := c.base.TOML()
			if paths[string(content)] == "" {
				paths[string(content)] = economyPath(len(paths)+1, c.name)
				files[paths[string(content)]] = content
			}
			b = appendText(b, "economy", paths[string(content)])
		}
		b = appendKeys(b, c.source, "name", "family", "economy")
	}
	for _, t := range p.source.Tables("method") {
		b = appendKeys(append(b, "\n[[method]]\n"...), t)
	}
	for _, t := range p.source.Tables("expect") {
		b = appendKeys(append(b, "\n[[expect]]\n"...), t)
	}
	files[SnapshotFile] = b
	return files
}

var notPlain = regexp.MustCompile(`[^a-z0-9]+`)

// economyPath is unique by its number, and keeps only the harmless part of a name.
func economyPath(number int, name string) string {
	plain := notPlain.ReplaceAllString(strings.ToLower(name), "-")
	return "economies/" + strings.TrimRight(fmt.Sprintf("%d-%.40s", number, strings.Trim(plain, "-")), "-") + ".toml"
}

func appendText(b []byte, key, text string) []byte {
	return append(tomlfile.AppendText(append(b, key+" = "...), text), '\n')
}

func appendKeys(b []byte, table *tomlfile.Value, except ...string) []byte {
	for _, v := range table.Entries() {
		if key := strings.ToLower(v.Key()); !slices.Contains(except, key) {
			b = append(appendValue(append(tomlfile.AppendKey(b, key), " = "...), v), '\n')
		}
	}
	return b
}

func appendValue(b []byte, v *tomlfile.Value) []byte {
	switch v.Kind() {
	case tomlfile.Text:
		return tomlfile.AppendText(b, v.Text())
	case tomlfile.Int:
		return strconv.AppendInt(b, v.Int(), 10)
	case tomlfile.Float:
		return tomlfile.AppendFloat(b, v.Float())
	case tomlfile.List:
		return appendItems(b, "[", v.List(), "]")
	case tomlfile.Table:
		return appendItems(b, "{ ", v.Entries(), " }")
	}
	return strconv.AppendBool(b, v.Bool())
}

func appendItems(b []byte, open string, items []*tomlfile.Value, close string) []byte {
	b = append(b, open...)
	for i, item := range items {
		if i > 0 {
			b = append(b, ", "...)
		}
		if open != "[" {
			b = append(tomlfile.AppendKey(b, item.Key()), " = "...)
		}
		b = appendValue(b, item)
	}
	return append(b, close...)
}
