package report

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// runReader runs another program in dir, or skips the test if it is absent.
func runReader(t *testing.T, dir, program string, args ...string) (stdout, stderr string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var out, log bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &out, &log, 5*time.Second
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v\n%s%s", program, err, &out, &log)
	}
	return out.String(), log.String()
}

// browse opens a page in Chromium, and returns the document as it was parsed.
func browse(t *testing.T, path string) (dom string, consoleUsed bool) {
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--enable-logging=stderr", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	dom, log := runReader(t, "", "chromium", append(args, (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String())...)
	return dom, strings.Contains(log, ":CONSOLE")
}

func TestPageInChromium(t *testing.T) {
	dir := t.TempDir()
	page := publish(t, dir, awkward())
	dom, consoleUsed := browse(t, filepath.Join(dir, Page))
	if consoleUsed {
		t.Error("the page writes to the console")
	}
	figures := glob(dir, "figures/*.svg")
	if n := strings.Count(dom, `<div class="panels"><svg`); n == 0 || n != len(figures) {
		t.Errorf("the page shows %d of %d figures", n, len(figures))
	}
	_, failures, _ := strings.Cut(dom, `id="failures"`)
	if !strings.Contains(failures, "<b>step-limit</b>: stopped at =1+1 &lt;script&gt;") || strings.Contains(dom, "<script") {
		t.Errorf("the failure is not shown as text:\n%s", failures)
	}

	// The same check must notice a page that has an error.
	broken := filepath.Join(dir, "broken.html")
	if err := os.WriteFile(broken, []byte(strings.Replace(page, "</main>", "<script>0</script></main>", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, consoleUsed := browse(t, broken); !consoleUsed {
		t.Error("a forbidden script raises no console error")
	}
}

func TestTablesAndFiguresInLaTeX(t *testing.T) {
	dir := t.TempDir()
	publish(t, dir, awkward())
	if found, _ := exec.Command("kpsewhich", "booktabs.sty").Output(); len(found) == 0 {
		t.Skip("LaTeX with booktabs is not installed")
	}
	paper := []byte(`\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}` + "\n")
	for _, name := range glob(dir, "tables/*.tex") {
		paper = fmt.Appendf(paper, "\\input{%s}\\par\n", name)
	}
	for _, name := range glob(dir, "figures/*.pdf") {
		paper = fmt.Appendf(paper, "\\includegraphics{%s}\\par\n", name)
	}
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), append(paper, `\end{document}`...), 0o666); err != nil {
		t.Fatal(err)
	}
	if log, _ := runReader(t, dir, "pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "paper.tex"); !strings.Contains(log, "Output written") {
		t.Error(log)
	}
}
