// Package report turns a stored result into what goes into a paper: figures as
// SVG and PDF, tables as LaTeX and Markdown, and one page that shows them all.
//
// The summary package finds what the experiment varied. This one chooses a
// figure or a table for each of its analyses, and the figure and table
// packages draw them. Files take their names from this code alone, never from
// a user's text.
package report

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/walraslab/walraslab/internal/folder"
	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/store"
	"github.com/walraslab/walraslab/internal/summary"
)

// Page is the name of the page in a result's folder.
const Page = "report.html"

// Write puts the page, figures/ and tables/ into a result's folder, all at once.
func Write(ctx context.Context, dir string, header *store.Header, study *summary.Study) error {
	files, err := render(ctx, header, study)
	if err != nil {
		return err
	}
	stale := listed(dir)
	err = folder.Write(dir, func(draft string) error {
		for name, data := range files {
			path := filepath.Join(draft, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return remove(dir, stale, files)
}

// render makes the files, by their slash-separated paths.
func render(ctx context.Context, header *store.Header, study *summary.Study) (map[string][]byte, error) {
	files := map[string][]byte{}
	figures, tables := chooseFigures(study), chooseTables(study)
	for _, f := range figures {
		pdf, err := figure.PDF(f.Chart)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, fmt.Errorf("figure %s: %w", f.Name, err)
		}
		files["figures/"+f.Name+".pdf"], files["figures/"+f.Name+".svg"] = pdf, figure.SVG(f.Chart)
	}
	for _, t := range tables {
		files["tables/"+t.Name+".tex"], files["tables/"+t.Name+".md"] = t.LaTeX(), t.Markdown()
	}
	page, err := renderPage(header, study, figures, tables)
	files[Page] = page
	return files, err
}

var link = regexp.MustCompile(`href="((?:figures|tables)/[a-z0-9-]+\.[a-z]+)"`)

// listed names the files that the folder's present page links to. They are the
// ones that an earlier report wrote; anything else there is the user's.
func listed(dir string) (names []string) {
	page, _ := os.ReadFile(filepath.Join(dir, Page)) // no page, no files
	for _, match := range link.FindAllSubmatch(page, -1) {
		names = append(names, string(match[1]))
	}
	return names
}

// remove deletes old files that have no new version, so that no figure of runs
// that the result no longer holds can find its way into a paper.
func remove(dir string, old []string, current map[string][]byte) error {
	for _, name := range old {
		if current[name] != nil {
			continue
		}
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// A namer keeps file names apart by numbering their repeats.
type namer map[string]int

func (n namer) name(base string) string {
	if n[base]++; n[base] > 1 {
		return fmt.Sprint(base, "-", n[base])
	}
	return base
}
