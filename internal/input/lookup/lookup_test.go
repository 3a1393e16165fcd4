package lookup

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEconomy(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "data"), 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"table-1", "exchange-3-1", "data/mine.toml", "tariff", "data.toml", "notepad.toml.txt"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("the user's"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// What is found, or the error, holds the text.
	for name, want := range map[string]string{
		"table-1":                               `name = "table-1"`,
		"tariff":                                "the user's",
		"unemployment":                          `name = "unemployment"`,
		"./table-1":                             "the user's",
		"exchange-3-1":                          "the user's",
		"exchange-3-2":                          `name = "exchange-3-2"`,
		"data/mine":                             "the user's",
		`data\mine.toml`:                        "the user's",
		filepath.Join(dir, "data", "mine.toml"): "the user's",
		"data/other.toml":                       "other.toml: no such file",
		"data":                                  "the user's",
		"data/":                                 "is a folder",
		"data/mien.toml":                        `did you mean "mine.toml"`,
		"notepad.toml":                          `did you mean "notepad.toml.txt"`,
		"kehoe-4.toml":                          "for the built-in, write kehoe-4",
		"data\new.toml":                         "write the path with /",
		"kehoe4":                                `did you mean "kehoe-4"`,
		"exchange-3":                            "family, size and seed",
		"exchange-1-1":                          "sizes from 2",
		"literature":                            "not an economy",
		"":                                      "empty",
	} {
		f, err := Economy(name, dir)
		if f.generated != nil {
			f.Data = f.generated.TOML()
		}
		if got := fmt.Sprintf("%s%v", f.Data, err); !strings.Contains(got, want) {
			t.Errorf("%q gives %.80q, want %q", name, got, want)
		}
	}
}
