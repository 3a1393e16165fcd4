package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/text/unicode/norm"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
)

type solveFlags struct {
	optionFlags                 []*optionFlag
	set, scale                  []string
	numeraire, plot             string
	repeats                     int
	timeout                     time.Duration
	all, benchmark, trace, json bool
}

// An optionFlag keeps a method option as typed, so that the mistakes of all
// the flags can be reported together.
type optionFlag struct {
	option *options.Option
	texts  []string
}

func (f *optionFlag) name() string { return strings.ReplaceAll(f.option.Key, "_", "-") }
func (f *optionFlag) Type() string { return f.option.Kind().String() }

func (f *optionFlag) String() string {
	if f.option.Kind() == options.Words && f.texts != nil {
		return options.FormatWords(f.texts)
	}
	return strings.Join(f.texts, ",")
}

// Set adds to a table or a command, and replaces any other value.
func (f *optionFlag) Set(text string) error {
	if kind := f.option.Kind(); kind != options.Table && kind != options.Words {
		f.texts = nil
	}
	f.texts = append(f.texts, norm.NFC.String(text))
	return nil
}

func (s *solveFlags) define(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&s.json, "json", false, "print the answer as one JSON object")
	flags.StringArrayVar(&s.set, "set", nil, "change a number of the economy, as `PATH=VALUE`; may be repeated")
	flags.StringArrayVar(&s.scale, "scale", nil, "multiply numbers of the economy, as `PATH=FACTOR`, after --set; * in a path stands for every name")
	flags.BoolVar(&s.benchmark, "benchmark", false, "solve nothing, and list what is out of balance at the reference prices")
	flags.StringVar(&s.numeraire, "numeraire", "", "give prices and incomes in units of this `GOOD`")
	flags.BoolVar(&s.all, "all", false, "seek every equilibrium, each with its index")
	flags.BoolVar(&s.trace, "trace", false, "show each step; with --json, on standard error")
	flags.StringVar(&s.plot, "plot", "", "draw Scarf's walk over three prices in this `FILE`, .svg or .pdf")
	flags.IntVar(&s.repeats, "repeats", 1, "time this many solves, and give the median")
	flags.DurationVar(&s.timeout, "timeout", 0, "give up a solve after this long, such as 90s")
	for _, option := range options.All() {
		f := &optionFlag{option: option}
		s.optionFlags = append(s.optionFlags, f)
		usage := option.Help
		if words := option.Keywords(); words != nil {
			usage += ": " + strings.Join(words, ", ")
		}
		flags.VarPF(f, f.name(), "", usage).DefValue = option.Default
		_ = cmd.RegisterFlagCompletionFunc(f.name(), cobra.FixedCompletions(option.Keywords(), cobra.ShellCompDirectiveNoFileComp))
	}
}

// prepare reads the economy and the flags, and returns all their mistakes.
func (j *solveJob) prepare(name string) error {
	j.name, j.numeraire = name, norm.NFC.String(j.numeraire)
	given, optionsErr := j.readOptions()
	e, economyErr := j.readEconomy()
	mistakes := []error{economyErr, optionsErr, j.checkFlags()}
	if e != nil {
		mistakes = append(mistakes, j.checkNumeraire(e))
	}
	if e != nil && optionsErr == nil {
		j.economy, j.options, j.hasWorld = e, given.For(e), e.World != nil
		if !j.options.Trades() {
			j.economy = options.Closed(e)
		}
		mistakes = append(mistakes, j.checkMethod(&given))
		if j.cmd.Flags().Changed("plot") {
			mistakes = append(mistakes, j.checkPlot())
		}
	}
	return errors.Join(mistakes...)
}

func (s *solveFlags) readOptions() (given options.Options, err error) {
	for _, f := range s.optionFlags {
		if f.texts != nil {
			err = errors.Join(err, headed("--"+f.name(), f.option.Set(&given, f.String())))
		}
	}
	return given, err
}

// loadEconomy reads a file, a recipe, a built-in or a generated economy.
func loadEconomy(cmd *cobra.Command, name string) (*economy.Economy, error) {
	file, err := lookup.Economy(name, "")
	if err != nil {
		return nil, err
	}
	e, warnings, err := file.Economy(cmd.Context())
	warn(cmd, warnings...)
	return e, err
}

func (j *solveJob) readEconomy() (*economy.Economy, error) {
	e, err := loadEconomy(j.cmd, j.name)
	if err != nil || len(j.set)+len(j.scale) == 0 {
		return e, err
	}
	err = errors.Join(headed(j.name+": --set", applyPairs(j.set, e.Set)), headed(j.name+": --scale", applyPairs(j.scale, e.Scale)))
	if last := "--set"; err == nil {
		if j.scale != nil {
			last = "--scale"
		}
		err = headed(j.name+": "+last, e.Check())
	}
	if err != nil {
		return nil, err
	}
	return e, nil
}

// applyPairs calls change for each PATH=NUMBER of a flag.
func applyPairs(texts []string, change func(path string, x float64) error) error {
	if texts == nil {
		return nil
	}
	pairs, err := options.ParsePairs(strings.Join(texts, ","))
	for _, pair := range pairs {
		x, mistake := options.ParseNumber(pair.Value)
		if mistake = headed(pair.Name, mistake); mistake == nil {
			mistake = change(pair.Name, x)
		}
		err = errors.Join(err, mistake)
	}
	return err
}

func (j *solveJob) checkFlags() (err error) {
	if j.repeats < 1 || j.repeats > options.MaxRepeats {
		err = fmt.Errorf("--repeats must be from 1 to %d, not %d", options.MaxRepeats, j.repeats)
	}
	if j.timeout <= 0 && j.cmd.Flags().Changed("timeout") {
		err = errors.Join(err, fmt.Errorf("--timeout must be above 0, not %v", j.timeout))
	}
	if j.benchmark {
		j.cmd.Flags().Visit(func(f *pflag.Flag) {
			if !slices.Contains([]string{"benchmark", "json", "set", "scale"}, f.Name) {
				err = errors.Join(err, fmt.Errorf("--benchmark solves nothing, so it takes no --%s", f.Name))
			}
		})
	}
	if j.all && j.trace {
		err = errors.Join(err, errors.New("--all makes many solves, so it takes no --trace"))
	}
	return err
}

func (j *solveJob) checkNumeraire(e *economy.Economy) error {
	if j.numeraire == "" {
		return nil
	}
	if slices.Contains(e.PublicBads, j.numeraire) {
		return fmt.Errorf("--numeraire: %q is a public bad, whose price is never above 0; choose a good", j.numeraire)
	}
	valid := append(e.Markets(), e.PublicGoods...)
	if slices.Contains(valid, j.numeraire) {
		return nil
	}
	return fmt.Errorf("--numeraire: %s has no good %q%s", j.name, j.numeraire, text.Hint(j.numeraire, valid))
}

// checkMethod finds the options that do not apply, and then those that cannot work.
func (j *solveJob) checkMethod(given *options.Options) (err error) {
	for _, f := range j.optionFlags {
		if !f.option.Has(given) {
			continue
		}
		if lacks := f.option.Lacks(j.options); j.all && !f.option.AppliesToFind(given) {
			err = errors.Join(err, fmt.Errorf("--%s %s does not apply to --all, which has its own exact search", f.name(), f))
		} else if lacks != "" {
			err = errors.Join(err, fmt.Errorf("--%s applies only %s", f.name(), asFlags.Replace(lacks)))
		}
	}
	if err != nil {
		return err
	}
	if !j.options.Trades() && j.hasWorld {
		if err := j.economy.Check(); err != nil {
			return headed(j.name+", without trade", err)
		}
	}
	return headed(j.name, errors.Join(solvers.Check(j.economy, j.options.Solver()), j.options.Start().Check(j.economy)))
}

// asFlags rewrites an option's need, such as "with `solver` scarf", for the command line.
var asFlags = strings.NewReplacer(" `", " --", "`", "", "_", "-")

// headed puts a heading before each line of an error, unless it is nil.
func headed(heading string, err error) error {
	if err == nil {
		return nil
	}
	return errors.New(heading + ": " + strings.ReplaceAll(err.Error(), "\n", "\n"+heading+": "))
}
