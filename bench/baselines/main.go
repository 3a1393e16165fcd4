// Baselines measures Walraslab beside two programs in C, and prints the ratios.
//
//	go run ./bench/baselines [-rounds 5] [-seeds 5] [walk] [exact] [large] [sweep]
//
// The parts, of which all run if none is named, are:
//
//   - walk: steps a second against c/plain_scarf.c. It needs gcc.
//   - exact: time to an exact answer against c/siconos_newton.c. It also needs
//     Siconos: on Debian, libsiconos-numerics-dev and libopenblas0-serial.
//   - large: time and memory for the regional economy of 1,000 goods.
//   - sweep: the speed of two workers against one.
//
// The two sides take turns, and each is credited with its fastest round. Both
// times run from an economy held as numbers to its answer, set-up included.
// Use a quiet machine: other work slows long runs more than short ones, and so
// flatters the faster side.
// A part whose baseline cannot be built is skipped, with the reason.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"text/tabwriter"

	"github.com/klauspost/cpuid/v2"
)

// A comparison holds the settings of one run.
type comparison struct {
	rounds, seeds int
	dir           string // where the C programs are built
	out           io.Writer
}

type part struct {
	name string
	run  func(*comparison, context.Context) error
}

var parts = []part{
	{"walk", (*comparison).walk},
	{"exact", (*comparison).exact},
	{"large", (*comparison).large},
	{"sweep", (*comparison).sweep},
}

func main() {
	c := comparison{out: os.Stdout}
	flag.IntVar(&c.rounds, "rounds", 5, "turns that each side takes")
	flag.IntVar(&c.seeds, "seeds", 5, "economies of each family and size in the exact part")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := c.run(ctx, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "baselines:", err)
		os.Exit(1)
	}
}

func (c *comparison) run(ctx context.Context, names []string) (err error) {
	if c.rounds < 1 || c.seeds < 1 {
		return errors.New("-rounds and -seeds must be at least 1")
	}
	for _, name := range names {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			return fmt.Errorf("%q is not walk, exact, large or sweep; flags go first", name)
		}
	}
	if c.dir, err = os.MkdirTemp("", "baselines"); err != nil {
		return err
	}
	defer os.RemoveAll(c.dir)

	fmt.Fprintf(c.out, "%s %s/%s, %s kernels, %d cores; fastest of %d rounds\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, cpuid.CPU.BrandName, runtime.GOMAXPROCS(0), c.rounds)
	for _, p := range parts {
		if len(names) > 0 && !slices.Contains(names, p.name) {
			continue
		}
		fmt.Fprintln(c.out)
		if err := p.run(c, ctx); errors.Is(err, errNotBuilt) && ctx.Err() == nil {
			fmt.Fprintf(c.out, "Skipped %s: %v\n", p.name, err)
		} else if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}

// table starts a table whose cells each end in a tab.
func (c *comparison) table(title, header string) *tabwriter.Writer {
	fmt.Fprintln(c.out, title)
	w := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(w, header)
	return w
}

func geometricMean(xs []float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += math.Log(x)
	}
	return math.Exp(sum / float64(len(xs)))
}
