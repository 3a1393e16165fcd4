package harness

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
)

// Register makes a method of your own a value of the solver option, in every plan
// that is read afterwards. Call it before anything else, from one goroutine.
func Register(name string, m solvers.Method) error { return options.Register(name, m) }

// Commands lists the outside programs that the plan's methods name, with their arguments.
func (p *Plan) Commands() [][]string { return p.commands.all }

// AllowCommands lets runs start those programs. Until then such runs are skipped,
// since a file is only data. They run in dir, or in the experiment file's folder if
// that is empty.
func (p *Plan) AllowCommands(dir string) {
	p.commands.allowed, p.commands.runDir = true, p.commands.dir
	if dir != "" {
		p.commands.runDir = dir
	}
}

// ScriptsDir is the folder, within a snapshot, for copies of the files that commands name.
const ScriptsDir = "inputs"

// maxScript is the largest file to copy. Beyond it, a word names a compiled program or data.
const maxScript = 1 << 20

// commands are a plan's outside programs.
type commands struct {
	all [][]string
	// scripts has the content of each word that names a small file.
	scripts map[string][]byte
	// dir is the experiment file's folder.
	dir, runDir string
	allowed     bool
}

var notInFileName = regexp.MustCompile(`[^A-Za-z0-9._-]+`)

// copyPath is where a snapshot keeps a word's file.
func copyPath(word string) string {
	digest := sha256.Sum256([]byte(word))
	return fmt.Sprintf("%s/%x-%.60s", ScriptsDir, digest[:4], notInFileName.ReplaceAllString(filepath.Base(word), "_"))
}

func readScript(dir, word string) []byte {
	path := word
	if !filepath.IsAbs(word) {
		path = filepath.Join(dir, word)
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxScript {
		return nil
	}
	data, _ := os.ReadFile(path) // a file that cannot be read fails its run
	return data
}

// readCommands notes a method's commands, and reads the files that they name. In a
// snapshot those are the copies.
func (r *reader) readCommands(m *methodDef) {
	k := slices.IndexFunc(m.options, func(opt *options.Option) bool { return opt.Kind() == options.Words })
	if k < 0 {
		return
	}
	c := &r.commands
	if c.scripts == nil {
		c.scripts, c.dir = map[string][]byte{}, r.dir()
	}
	for _, setting := range m.sweep[k].list {
		var o options.Options
		_ = m.options[k].Set(&o, setting.Text) // checked when read
		if !slices.ContainsFunc(c.all, func(other []string) bool { return slices.Equal(other, o.Command()) }) {
			c.all = append(c.all, o.Command())
		}
		for _, word := range o.Command() {
			if data := readScript(c.dir, copyPath(word)); data != nil {
				c.scripts[word] = data
			} else if data := readScript(c.dir, word); data != nil {
				c.scripts[word] = data
			}
		}
	}
}

// appendDigests makes a run's id depend on its scripts.
func (c *commands) appendDigests(key []byte, command []string) []byte {
	for _, word := range command {
		if data, ok := c.scripts[word]; ok {
			digest := sha256.Sum256(data)
			key = append(key, digest[:]...)
		}
	}
	return key
}

func (c *commands) copies() map[string][]byte {
	files := map[string][]byte{}
	for word, data := range c.scripts {
		files[copyPath(word)] = data
	}
	return files
}

// place tells the options where their command runs, and reports whether it may. A
// script that is missing there, or has changed, gives way to a snapshot's copy.
func (c *commands) place(o *options.Options) bool {
	command := slices.Clone(o.Command())
	for i, word := range command {
		data, ok := c.scripts[word]
		if ok && !bytes.Equal(readScript(c.runDir, word), data) && readScript(c.dir, copyPath(word)) != nil {
			command[i], _ = filepath.Abs(filepath.Join(c.dir, copyPath(word)))
		}
	}
	o.RunIn(c.runDir, command)
	return c.allowed
}

func isListOfLists(v *tomlfile.Value) bool {
	return v.Kind() == tomlfile.List && len(v.List()) > 0 && v.List()[0].Kind() == tomlfile.List
}

// programOptions is the key of the table that is handed to an outside program.
const programOptions = "options"

// maxProgramOptions bounds the combinations of one table, which are all listed.
const maxProgramOptions = 100_000

var bareWord = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.-]*$`)

// programLiteral writes a value so that it keeps its type.
func programLiteral(v *tomlfile.Value) string {
	switch v.Kind() {
	case tomlfile.Bool:
		return strconv.FormatBool(v.Bool())
	case tomlfile.Int:
		return strconv.FormatInt(v.Int(), 10)
	case tomlfile.Text:
		if text := v.Text(); bareWord.MatchString(text) && text != "true" && text != "false" {
			return text
		}
		list := options.FormatWords([]string{v.Text()})
		return list[1 : len(list)-1]
	}
	return formatNumber(readNumber(v, Real))
}

// formatNumber writes a whole number without an exponent, since a program may want an integer.
func formatNumber(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// readProgramOptions makes one axis of every combination of a table's lists and ranges.
func readProgramOptions(opt *options.Option, table *tomlfile.Value) *axis {
	a := &axis{name: opt.Key, typ: Text, source: table}
	var entries sweep
	for _, v := range table.Names() {
		typ := Text
		if v.Kind() == tomlfile.Table {
			typ = Real
		}
		entry := readAxis(v, v.Key(), typ, func(v *tomlfile.Value) Setting { return Setting{Type: Text, Text: programLiteral(v)} })
		entries, a.swept = append(entries, entry), a.swept || entry.swept
	}
	if len(entries) == 0 {
		table.Errorf("%s is empty; leave it out", opt.Key)
	} else if entries.size() > maxProgramOptions {
		table.Errorf("%s has %.0f combinations, and the limit is %d", opt.Key, entries.size(), maxProgramOptions)
	}
	for i := 0; !table.Faulty() && i < int(entries.size()); i++ {
		var pairs []options.Pair
		for _, s := range entries.at(entries.places(i)) {
			if s.Type == Real {
				s.Text = formatNumber(s.Number)
			}
			pairs = append(pairs, options.Pair{Name: s.Name, Value: s.Text})
		}
		var o options.Options
		if err := opt.Set(&o, options.FormatPairs(pairs)); err != nil {
			table.Errorf("%s: %v", opt.Key, err)
		}
		a.list = append(a.list, settingOf(opt, &o))
	}
	return a
}
