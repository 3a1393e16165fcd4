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
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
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

// render makes the files, by their slash-separated paths, on all cores.
func render(ctx context.Context, header *store.Header, study *summary.Study) (map[string][]byte, error) {
	var tables []listing
	var chosen sync.WaitGroup
	chosen.Go(func() { tables = chooseTables(study) })
	figures := chooseFigures(study)
	chosen.Wait()

	var mu sync.Mutex
	files := map[string][]byte{}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	add := func(name string, content func() ([]byte, error)) {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			data, err := content()
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			mu.Lock()
			defer mu.Unlock()
			files[name] = data
			return nil
		})
	}
	add(Page, func() ([]byte, error) { return renderPage(header, study, figures, tables) })
	for _, f := range figures {
		add("figures/"+f.Name+".pdf", func() ([]byte, error) { return figure.PDF(f.Chart) })
		add("figures/"+f.Name+".svg", func() ([]byte, error) { return figure.SVG(f.Chart), nil })
	}
	for _, t := range tables {
		add("tables/"+t.Name+".tex", func() ([]byte, error) { return t.LaTeX(), nil })
		add("tables/"+t.Name+".md", func() ([]byte, error) { return t.Markdown(), nil })
	}
	return files, group.Wait()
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
