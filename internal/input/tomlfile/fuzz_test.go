package tomlfile

import (
	"math"
	"strings"
	"testing"
	"unicode"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

// FuzzParse holds the parser to the TOML library: where both accept a text they
// must read the same, and a refusal must be fit for a terminal.
func FuzzParse(f *testing.F) {
	for _, text := range validTOML {
		f.Add(text)
	}
	f.Add("a = “x”\nb = { c d = 0,5; e = .5 }\n\xff")
	f.Add("\xff\xfea\x00=\x001\x00")
	f.Fuzz(func(t *testing.T, text string) {
		if refusal := mistakes(text); refusal != "" {
			if !strings.HasPrefix(refusal, "f.toml") || strings.ContainsFunc(strings.ReplaceAll(refusal, "\n", ""), unicode.IsControl) {
				t.Fatalf("bad message %q", refusal)
			}
			return
		}
		var want map[string]any
		// The library keeps "\r\n" within long strings.
		if _, err := toml.Decode(strings.ReplaceAll(text, "\r\n", "\n"), &want); err == nil && !same(parse(t, text), want) {
			t.Fatalf("the library reads %v", want)
		}
	})
}

var validTOML = []string{
	"",
	"a = 1\nb = -2.5e-3 # c\nc = 1_000\nd = 0xff\ne = +inf\nf = nan\ng = false\nh=0o17\ni=1E5\nj=-0",
	`a = "q\"\u00e9\\"` + "\nb = 'C:\\x'\nc = \"\"\"\none \\\n  two\"\"\"\"\"\nd = '''\n'x'\n'''\ne = \"\"\nf = \"it's # no comment\"",
	"a = [\n  1, # one\n  [2, 'x'],\n  { b = 3 },\n]\nempty = []",
	"w = {\n  x = 1, # one\n  y.z = 2,\n}\n\"a.b\" . c = 1\n'' = 2\n1.5 = 3",
	"[a.b]\nx = 1\n[a]\ny.z = 2\n[a.y.w]\n[ a . 'c' ]",
	"[[p]]\nn = 1\n[p.net]\nx = 1\n[[p]]\n[p.net]\nx = 2\n[[p.q]]\n[[p.q]]\nk = 1",
}

func TestValidTOMLReadsAsInTheLibrary(t *testing.T) {
	for _, text := range validTOML {
		var want map[string]any
		if _, err := toml.Decode(text, &want); err != nil {
			t.Fatal(err)
		}
		if root := parse(t, text); root.Err() != nil || !same(root, want) {
			t.Errorf("%q is not read as %v: %v", text, want, root.Err())
		}
	}
}

func same(v *Value, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		for key, item := range want {
			if !same(v.Entry(norm.NFC.String(key)), item) {
				return false
			}
		}
		return v.Kind() == Table && len(v.Entries()) == len(want)
	case []map[string]any:
		return sameList(v, want)
	case []any:
		return sameList(v, want)
	case string:
		return v.Kind() == Text && v.Text() == norm.NFC.String(want)
	case int64:
		return v.Kind() == Int && v.Int() == want
	case float64:
		return v.Kind() == Float && (v.Float() == want || math.IsNaN(want) && math.IsNaN(v.Float()))
	case bool:
		return v.Kind() == Bool && v.Bool() == want
	}
	return false
}

func sameList[T any](v *Value, want []T) bool {
	if v.Kind() != List || len(v.List()) != len(want) {
		return false
	}
	for i, item := range v.List() {
		if !same(item, want[i]) {
			return false
		}
	}
	return true
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		key, x := rapid.StringN(0, 20, -1).Draw(t, "key"), rapid.Float64().Draw(t, "x")
		text := AppendText(append(AppendKey(nil, key), " = ["...), key)
		text = append(AppendFloat(append(text, ", "...), x), ']')
		root, err := Small.Parse("f.toml", text)
		if err != nil {
			t.Fatal(err)
		}
		key = norm.NFC.String(key)
		if got := root.Entry(key).List(); len(got) != 2 || got[0].Text() != key || got[1].Float() != x {
			t.Fatalf("%s reads as %v", text, got)
		}
		if _, err := toml.Decode(string(text), new(map[string]any)); err != nil {
			t.Fatalf("%s is not TOML: %v", text, err)
		}
	})
}
