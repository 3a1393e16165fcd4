package harness

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// eachPath visits the numbers, lists and ranges of a set table. A path may be
// one quoted key, or dotted keys and tables within tables.
func eachPath(prefix string, table *tomlfile.Value, visit func(string, *tomlfile.Value)) {
	for _, v := range table.Entries() {
		if v.Kind() == tomlfile.Table && len(v.Entries()) > 0 && !isRange(v) {
			eachPath(prefix+v.Key()+".", v, visit)
		} else {
			visit(prefix+v.Key(), v)
		}
	}
}

// isRange asks for two of a range's keys, since one alone may be a name.
func isRange(table *tomlfile.Value) bool {
	keys := 0
	for _, key := range []string{"from", "to", "count"} {
		if table.Get(key) != nil {
			keys++
		}
	}
	return keys >= 2
}

// change sets the number that an axis names, or multiplies it.
func change(e *economy.Economy, name string, x float64) error {
	if path, scaled := strings.CutPrefix(name, scalePrefix); scaled {
		return e.Scale(path, x)
	}
	return e.Set(name, x)
}

// checkPath says why a path leads to none of the economy's numbers. It leaves
// the economy changed.
func checkPath(scratch *economy.Economy, path string) error {
	err := change(scratch, path, 1)
	if dot := strings.LastIndexByte(path, '.'); err != nil && dot > 0 && change(scratch, path[:dot], 1) == nil {
		return fmt.Errorf("%w; a range is written { from = 1, to = 2, count = 5 }", err)
	}
	return err
}

var unquote = strings.NewReplacer(`"`, "", "'", "")

// respell writes a valid path with its keywords in lower case and without
// needless quotes, so that a number has one column however it was typed. Only
// the economy can tell a keyword from a name, so each change is tried on it.
func respell(e *economy.Economy, path string) string {
	if scaled, ok := strings.CutPrefix(path, scalePrefix); ok {
		return scalePrefix + respell(e, scaled)
	}
	const marker = 0x1p-1000 // no economy has it already
	marked := func(path string) *economy.Economy {
		clone := e.Clone()
		if clone.Set(path, marker) != nil {
			return nil
		}
		return clone
	}
	try := func(other string) {
		if other != path && reflect.DeepEqual(marked(other), marked(path)) {
			path = other
		}
	}
	try(unquote.Replace(path))
	for i := range strings.Count(path, ".") + 1 {
		parts := strings.Split(path, ".")
		parts[i] = strings.ToLower(parts[i])
		try(strings.Join(parts, "."))
	}
	return path
}
