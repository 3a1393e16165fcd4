package tomlfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/walraslab/walraslab/internal/text"
)

func parse(t *testing.T, text string) *Value {
	t.Helper()
	root, err := Small.Parse("f.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// mistakes returns all that is wrong with a text as TOML.
func mistakes(text string) string {
	root, err := Small.Parse("f.toml", []byte(text))
	if err == nil {
		err = root.Err()
	}
	if err == nil {
		return ""
	}
	return err.Error()
}

func TestEncodings(t *testing.T) {
	const text = "# prix en €\nname = \"café “noir”\"\n\nblé = 2\n"
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8":           unicode.UTF8,
		"UTF-8 marked":    unicode.UTF8BOM,
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":    charmap.Windows1252,
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			saved, err := enc.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
			if err != nil {
				t.Fatal(err)
			}
			root := parse(t, saved)
			got, wheat := root.Get("name").Text(), root.Entry("blé")
			if got != "café “noir”" || wheat.Float() != 2 || wheat.Line() != 4 || root.Err() != nil {
				t.Errorf("%s, %q: read %q, and %v on line %d: %v", name, lineEnd, got, wheat, wheat.Line(), root.Err())
			}
		}
	}
}

func TestEveryWayToWriteAnAccentIsTheSame(t *testing.T) {
	root := parse(t, "a = \"caf\xe9\"\nb = \"cafe\u0301\"\nc = \"cafe\\u0301\"\nd\u00a0=\u00a0'café'\ncafe\u0301 = 'café'\n\x1a")
	for _, key := range []string{"a", "b", "c", "d", "café"} {
		if got := root.Entry(key).Text(); got != "café" {
			t.Errorf("%s = %+q", key, got)
		}
	}
}

func TestCodePages(t *testing.T) {
	for saved, want := range map[string]string{
		"a = 'bl\xe9 café'":                  "blé café",
		"a = '\x84Ma\xdf\x93'":               "„Maß“",
		"a = 'Gr\xfc\xdfe \xe4\xf6\xfc\xdf'": "Grüße äöüß",
		"a = 'x' # \xe2\xee\xe4\xe0 \x81":    "x",
	} {
		if got := parse(t, saved).Get("a").Text(); got != want {
			t.Errorf("%q reads as %q, want %q", saved, got, want)
		}
	}
	for page, saved := range map[string]string{"Cyrillic": "\xe2\xee\xe4\xe0", "GBK": "\xc0\xcd\xb6\xaf", "Shift JIS": "\x90\x85"} {
		if got := mistakes("\na = '" + saved + "'"); !strings.Contains(got, "line 2 is not UTF-8") {
			t.Errorf("%s: %q", page, got)
		}
	}
}

func TestSyntaxMistakesNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"a = 0,5":                     "f.toml:1: a: 0,5 has a decimal comma",
		"\nw = { x = 0,75, y = 1 }":   "f.toml:2: w.x: 0,75 has a decimal comma",
		"w = {x=1,y=1,5}":             "w.y: 1,5 has a decimal comma",
		"a = 1,5e-3 # small":          "decimal comma",
		"a = 1,000":                   "a decimal comma or a thousands separator",
		"a = 1,000,000.5":             "thousands separators",
		"a = 1.000,5":                 "thousands separators",
		"a = 1 000":                   "thousands separators",
		"a = 1'000":                   "thousands separators",
		"a = [1,000]":                 "000 seems to follow a decimal comma or a thousands separator",
		"a = [0,05]":                  "05 seems to follow a decimal comma",
		"w = { water[c1] = 1 }":       `needs quotes: "water[c1]"`,
		"clean air[c1]=1":             `needs quotes: "clean air[c1]"`,
		"a = 1972-07-01":              "is a date or a time",
		"a = 1,5\t# tab":              "decimal comma",
		"a = [0,5; 1,5]":              "semicolon",
		"a = [1 2 3]":                 "needs commas",
		"a = “x”":                     `curly quotes, as a word processor writes them; use straight ones: "x"`,
		"a = \"x”":                    "curly quotes",
		"‘a’ = 1":                     "curly quotes",
		"a = −1":                      "typographic dash",
		"a = .5":                      "a digit on each side",
		"a = 05":                      "leading zero",
		"a = 25%":                     "percentage",
		"a = 1/3":                     "formula",
		"a = $5":                      "not a number",
		"a = 1e999":                   "too large",
		"a = ces":                     `text needs quotes: "ces"`,
		"a = 1 // one":                "comments start with #",
		"// one":                      "comments start with #",
		"w = { raw steel = 1 }":       `needs quotes: "raw steel"`,
		"w = { x = 1 y = 2 }":         `expected a comma or }, but found "y = 2 }"`,
		"w = { x = 1\nb = 2":          "f.toml:1: w needs a comma or a closing }",
		"\nw = [1,\n":                 "f.toml:2: w has no closing ]",
		"a: 1":                        "expected = after a",
		"a =\nb = 1":                  "f.toml:1: expected a value for a",
		"a = \"x\nb = 1":              "f.toml:1: the text has no closing quote",
		`a = "C:\data\x.toml"`:        "a path with /",
		"a = 1\na = 2":                "f.toml:2: a is given twice; the first is on line 1",
		"w = {x=1}\nw = {y=1}":        "w is given twice",
		"w = {x=1}\n[w.y]":            "w is given twice",
		"[c]\n[c]":                    "head each with [[c]]",
		"[[c]\na = 1":                 "expected ]]",
		"a = '''\n\n'''\nb = ?":       "f.toml:4:",
		"PK\x03\x04\x14\x00":          "not a text file",
		"\xff\xfea\x00=":              "ends within a character",
		`{\rtf1 a = 1}`:               "rich text",
		"a = \x1b[31m":                `\x1b is not`,
		"[c]\nw = { x = 1, \"x\"=2 }": "c.w.x is given twice",
	} {
		if got := mistakes(text); !strings.Contains(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestListsAreReadHoweverTheyAreSpaced(t *testing.T) {
	for list, doubtful := range map[string]bool{
		"[1,5, 2,5]": true, "[0,5, 1]": true, "[1, 1,5,\n 2,]": true,
		"[0,5]": false, "[100,200,400]": false, "[100,200, 400]": false, "[0.5,1, 2]": false, "[[0,1], [0,2]]": false,
	} {
		root := parse(t, "w = {1=1,2=2}\na = "+list)
		root.Get("a").DoubtCommas()
		if got := root.Warnings(); root.Err() != nil || doubtful != strings.Contains(strings.Join(got, ""), "f.toml:2: a: [") {
			t.Errorf("%s: error %v, warnings %q", list, root.Err(), got)
		}
	}
}

func TestReadingGoesOnAfterBrokenLines(t *testing.T) {
	got := mistakes("a = \n[[c]]\nw = { x = 1\nb = 0,5\n[[c]\nw: 1\nb = 2\n")
	var lines []string
	for line := range strings.Lines(got) {
		lines = append(lines, strings.Split(line, ":")[1])
	}
	if !slices.Equal(lines, []string{"1", "3", "4", "5"}) {
		t.Error(got)
	}
}

func TestGetters(t *testing.T) {
	root := parse(t, `
N = 1e3
big = 9007199254740993
on = TRUE
set = { st.louis.mo = 1, "a.b" = { from = 2 } }
[[case]]
x = 1
[[Case]]
x = 2
[[case]]
x = 3`)
	if n, big, on := root.Get("n").Int(), root.Get("big").Int(), root.Get("on").Bool(); n != 1000 || big != 1<<53+1 || !on {
		t.Error(n, big, on)
	}
	if names := root.Get("set").Names(); len(names) != 2 || names[0].Key() != "st.louis.mo" || names[1].Get("from").Float() != 2 {
		t.Error(names)
	}
	var order []string
	for _, table := range root.Tables("case") {
		order = append(order, fmt.Sprintf("%v@%d", table.Get("x"), table.Get("x").Line()))
	}
	if !slices.Equal(order, []string{"1@7", "2@9", "3@11"}) {
		t.Error(order)
	}
	if absent := root.Get("absent"); absent.Text() != "" || absent.Get("x").Float() != 0 || absent.Texts() != nil || root.Err() != nil {
		t.Error("an absent key is not zero, or is a mistake:", root.Err())
	}
}

func TestGettersNoteEachMistakeOnce(t *testing.T) {
	root := parse(t, "n = 1.5\nx = \"1\"\nX = 2\nw = { a.b = 1, 'a.b' = 2 }\n[[case]]\nnmae = 0\nbad = 0,5\nhuge = 1e300")
	for range 2 {
		root.Get("n").Int()
		root.Get("x").Float()
		root.Get("w").Names()
	}
	table := root.Tables("case")[0]
	table.Label("case 1")
	table.Only("name", "bad", "huge")
	table.Need("name")
	table.Get("bad").Float()
	table.Get("huge").Int()
	const want = `f.toml:1: n must be a whole number, not 1.5
f.toml:2: x must be a number, not the text "1"
f.toml:3: X is given twice; the first is on line 2
f.toml:4: w."a.b" is given twice; the first is on line 4
f.toml:5: case 1: name is missing
f.toml:6: case 1: unknown key "nmae"; did you mean "name"?
f.toml:7: case 1: bad: 0,5 has a decimal comma; write a decimal point
f.toml:8: case 1: huge is too large: 1e300`
	if got := fmt.Sprint(root.Err()); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestNearest(t *testing.T) {
	valid := []string{"steel", "cement", "tax_rate", "café", "x", "水资源"}
	for name, want := range map[string]string{
		"stel": "steel", "setel": "steel", "STEEL": "steel", "steel ": "steel", "tax-rate": "tax_rate", "tax": "tax_rate",
		"cafe": "café", "white cement": "cement", "水源": "水资源", "X": "x", "ｓｔｅｅｌ": "steel", "y": "", "water": "", "": "",
	} {
		if got := text.Nearest(name, valid); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestLimitsRefuseInLittleMemory(t *testing.T) {
	const many = 2_000_000
	for _, c := range []struct{ text, want string }{
		{"a = " + strings.Repeat("[", many), "nested deeper than the limit"},
		{"a = " + strings.Repeat("{a=", many/4), "nested deeper than the limit"},
		{strings.Repeat("[", many), "expected a key"},
		{strings.Repeat("a.", many) + "a = 1", "nested deeper than the limit"},
		{"[" + strings.Repeat("a.", many) + "a]", "nested deeper than the limit"},
		{"a = [" + strings.Repeat("1,", many) + "]", "limit of 1000000 values"},
		{strings.Repeat("k", many) + " = 1", "limit of 4096 bytes"},
		{strings.Repeat("a = 1\n", many/4), "more mistakes than these 200"},
		{strings.Repeat("#", Small.bytes+1), "limit of 16 MiB"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := mistakes(c.text)
		runtime.ReadMemStats(&after)
		if !strings.Contains(got, c.want) || len(got) > 20_000 {
			t.Errorf("%.20q: got %.200s, want %s", c.text, got, c.want)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > uint64(4*len(c.text)) {
			t.Errorf("%.20q: %d bytes allocated for %d", c.text, used, len(c.text))
		}
	}
}

func TestRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.toml")
	if _, err := Small.Read(path); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Error("absent file:", err)
	}
	if _, err := Small.Read(filepath.Dir(path)); err == nil {
		t.Error("read a folder")
	}
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, int64(Small.bytes)+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := Small.Read(path); err == nil || !strings.Contains(err.Error(), "limit of 16 MiB") {
		t.Error("large file:", err)
	}
}
