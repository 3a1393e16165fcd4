package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/solvers"
)

// checkPlot says why --plot cannot draw this solve, before any work is done.
func (j *solveJob) checkPlot() (err error) {
	if format := strings.ToLower(filepath.Ext(j.plot)); format != ".svg" && format != ".pdf" {
		err = fmt.Errorf("--plot %q: the name must end in .svg or .pdf", j.plot)
	} else if info, missing := os.Stat(filepath.Dir(j.plot)); missing != nil || !info.IsDir() {
		err = fmt.Errorf("--plot %q: there is no folder %s", j.plot, filepath.Dir(j.plot))
	}
	if n := len(j.economy.Markets()); n != 3 {
		err = errors.Join(err, fmt.Errorf("--plot draws the simplex of three prices, and %s has %s; try scarf-1960", j.name, plural(n, "market")))
	}
	if j.all || j.options.Trades() || options.Find("solver").Get(j.options) != "scarf" {
		err = errors.Join(err, errors.New("--plot draws Scarf's walk, so it needs --solver scarf and --model closed, and no --all"))
	}
	return err
}

// startPlot follows the walk, and returns what draws it once it has ended. A
// walk that fails is drawn too, without an answer.
func (j *solveJob) startPlot() (draw func(*solvers.Result) error) {
	if j.plot == "" {
		return func(*solvers.Result) error { return nil }
	}
	tracker := figure.Tracker{Walk: figure.Walk{Goods: [3]string(j.economy.Markets())}}
	j.watchers = append(j.watchers, func(s solvers.Step) {
		if len(s.Point) == 3 {
			tracker.Step(s.Number, s.Grid, figure.Prices(s.Point), s.Label)
		}
	})
	return func(result *solvers.Result) (err error) {
		if p := result.Prices; result.Status.Usable() {
			sum := p[0].Value + p[1].Value + p[2].Value // not 1 under a numeraire
			tracker.Answer = &figure.Prices{p[0].Value / sum, p[1].Value / sum, p[2].Value / sum}
		}
		var data []byte
		if strings.EqualFold(filepath.Ext(j.plot), ".svg") {
			data = figure.SVG(tracker.Walk)
		} else if data, err = figure.PDF(tracker.Walk); err != nil {
			return err
		}
		return headed("--plot", os.WriteFile(j.plot, data, 0o666))
	}
}
