package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fenced   = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	fileName = regexp.MustCompile(`^# (\S+\.(?:toml|csv))\n`)
	link     = regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
)

func manualPages(t *testing.T, visit func(t *testing.T, path, text string)) {
	pages, err := filepath.Glob("../../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	for _, path := range append(pages, "../../../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			visit(t, path, strings.ReplaceAll(string(text), "\r\n", "\n"))
		})
	}
}

// TestManual follows each page in an empty folder. It saves a toml or csv block that
// starts with a file's name, runs the experiment commands of each sh block, and
// finds each line of a text block in the output of the commands before it.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need sh")
	}
	manualPages(t, func(t *testing.T, _, text string) {
		dir, output := t.TempDir(), ""
		for _, block := range fenced.FindAllStringSubmatch(text, -1) {
			switch body := block[2]; block[1] {
			case "toml", "csv":
				if name := fileName.FindStringSubmatch(body); name != nil {
					if err := os.WriteFile(filepath.Join(dir, name[1]), []byte(body[len(name[0]):]), 0o666); err != nil {
						t.Fatal(err)
					}
				}
			case "sh":
				output = runCommands(t, dir, body)
			case "text":
				for line := range strings.Lines(body) {
					if line = strings.TrimSpace(line); line != "..." && !strings.Contains(output, line) {
						t.Errorf("the output lacks %q:\n%s", line, output)
					}
				}
			}
		}
	})
}

func runCommands(t *testing.T, dir, block string) (output string) {
	for line := range strings.Lines(block) {
		if !strings.HasPrefix(line, "experiment ") {
			continue
		}
		cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
		cmd.Dir = dir
		printed, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s%v\n%s", line, err, printed)
		}
		output += string(printed)
	}
	return output
}

func TestManualLinks(t *testing.T) {
	manualPages(t, func(t *testing.T, path, text string) {
		for _, target := range link.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), target[1])); err != nil {
				t.Error(err)
			}
		}
	})
}
