package summary

import (
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
)

// A Variant is what a legend calls a method: a named method at one value of
// each option that it sweeps over a few choices.
type Variant struct {
	Name  string
	Index int
	// Label leaves out the method's name where no other method shares its cases.
	// Variants with the same Label have the same Look in every figure.
	Label string
	Look  int
	Runs  []*Run // those that were not skipped
	// Pooled are the other options that it sweeps, apart from the grids.
	Pooled []string
}

// maxVariants is as many as a reader can compare on one case. Options are pooled to stay
// within it, but named methods never are.
const maxVariants = 10

// A choice is an option that a named method sweeps.
type choice struct {
	method, option string
	values         int
	numeric        bool
}

func (s *Study) findVariants() {
	tried := where(s.Runs, (*Run).tried)
	methods := distinct(tried, func(r *Run) *Method { return r.Method })
	swept := sweptOptions(tried)
	// A number with many values makes a better axis than a legend.
	naming := where(swept, func(c choice) bool { return !c.numeric || c.values < 3 })
	names := choiceNames(methods, naming)
	identify := func(r *Run) identity { return identity{r.Method.Name, names[r.Method]} }
	cases := GroupBy(tried, Case)
	crowded := func(c Group[string, *Run]) bool { return len(distinct(c.Items, identify)) > maxVariants }
	for len(naming) > 0 && slices.ContainsFunc(cases, crowded) {
		widest := slices.MaxFunc(naming, func(a, b choice) int { return a.values - b.values })
		naming = where(naming, func(c choice) bool { return c.option != widest.option })
		names = choiceNames(methods, naming)
	}

	rivalled := map[string]bool{}
	for _, c := range cases {
		if present := distinct(c.Items, methodName); len(present) > 1 {
			for _, name := range present {
				rivalled[name] = true
			}
		}
	}
	alone, looks := len(distinct(tried, methodName)) == 1, map[string]int{}
	for i, g := range GroupBy(tried, identify) {
		v := &Variant{Name: g.Key.name(!alone), Label: g.Key.name(rivalled[g.Key.method]), Index: i, Runs: g.Items}
		if _, seen := looks[v.Label]; !seen {
			looks[v.Label] = len(looks)
		}
		v.Look = looks[v.Label]
		for _, c := range swept {
			if c.method == g.Key.method && !slices.Contains(naming, c) && varies(v.Runs, c.option) {
				v.Pooled = append(v.Pooled, c.option)
			}
		}
		for _, r := range v.Runs {
			r.Variant = v
		}
		s.Variants = append(s.Variants, v)
	}
}

func methodName(r *Run) string { return r.Method.Name }

// An identity is a method's name and the names of its choices.
type identity struct{ method, choices string }

func (id identity) name(withMethod bool) string {
	switch {
	case id.choices == "":
		return id.method
	case withMethod:
		return id.method + " / " + id.choices
	}
	return id.choices
}

// sweptOptions finds the options, other than grids, to which a named method
// gives several values on one case. Defaults that follow the economy do not count.
func sweptOptions(runs []*Run) (swept []choice) {
	for _, method := range GroupBy(runs, methodName) {
		var all Settings
		for _, m := range distinct(method.Items, func(r *Run) *Method { return r.Method }) {
			all = append(all, m.Options...)
		}
		for _, option := range GroupBy(distinct(all, same), func(s harness.Setting) string { return s.Name }) {
			if !isGrid(option.Key) && len(option.Items) > 1 && varies(method.Items, option.Key) {
				swept = append(swept, choice{method.Key, option.Key, len(option.Items), option.Items[0].Type != harness.Text})
			}
		}
	}
	return swept
}

// varies reports whether some problem was run with two values of an option.
func varies(runs []*Run, option string) bool {
	first := map[*Problem]harness.Setting{}
	for _, r := range runs {
		value := r.Method.Options.Get(option)
		if value.Type == 0 {
			continue
		}
		if seen, ok := first[r.Problem]; ok && seen != value {
			return true
		}
		first[r.Problem] = value
	}
	return false
}

func isGrid(option string) bool { return option == grid || option == allocGrid }

func choiceNames(methods []*Method, naming []choice) map[*Method]string {
	names := map[*Method]string{}
	for _, m := range methods {
		var parts []string
		for _, c := range naming {
			if value := m.Options.Get(c.option); c.method == m.Name && value.Type != 0 {
				parts = append(parts, choiceName(value))
			}
		}
		names[m] = strings.Join(parts, " / ")
	}
	return names
}

// choiceName leaves out the option where its value speaks for itself.
func choiceName(s harness.Setting) string {
	switch s.Name {
	case "model", "solver", "averaging", "boundary", "alloc_boundary":
		return s.Text
	case "closure", "directions":
		return s.Text + " " + s.Name
	}
	return Settings{s}.String()
}

// ByVariant groups the runs that were not skipped, in the study's order.
func ByVariant(runs []*Run) []Group[*Variant, *Run] {
	groups := GroupBy(where(runs, (*Run).tried), VariantOf)
	slices.SortFunc(groups, func(a, b Group[*Variant, *Run]) int { return a.Key.Index - b.Key.Index })
	return groups
}

// Finest keeps, for each variant on each problem, the runs on its finest grids.
func Finest(runs []*Run) []*Run { return finest(finest(runs, grid), allocGrid) }

func finest(runs []*Run, option string) []*Run {
	if !slices.ContainsFunc(runs, func(r *Run) bool { return r.Method != runs[0].Method && r.option(option) != runs[0].option(option) }) {
		return runs
	}
	type cell struct {
		*Problem
		*Variant
	}
	most := map[cell]float64{}
	for _, r := range runs {
		c := cell{r.Problem, r.Variant}
		most[c] = max(most[c], r.option(option))
	}
	return where(runs, func(r *Run) bool { return r.option(option) == most[cell{r.Problem, r.Variant}] })
}
