package harness

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// An axis holds the values of one key: a single value, a list or a range.
type axis struct {
	name   string
	typ    Type
	source *tomlfile.Value
	swept  bool // written as a list or a range

	list []Setting
	span span // if there is no list
}

// A span is a range, whose values are worked out only when they are needed.
type span struct {
	from, to float64
	count    int
	log      bool
}

var rangeKeys = []string{"from", "to", "count", "scale"}

// readAxis reads a single value, a list or, for numbers, a range. The function
// one reads a single value, and notes any mistake in it. An axis whose source
// is faulty may be empty.
func readAxis(v *tomlfile.Value, name string, typ Type, one func(*tomlfile.Value) Setting) *axis {
	a := &axis{name: name, typ: typ, source: v, swept: true}
	switch {
	case v.Kind() == tomlfile.Table && typ != Text:
		a.span = readSpan(v, typ)
	case v.Kind() == tomlfile.List:
		if len(v.List()) == 0 {
			v.Errorf("%s is an empty list, which leaves nothing to run", name)
		}
		if typ == Real {
			v.DoubtCommas()
		}
		seen := map[Setting]bool{}
		for _, item := range v.List() {
			if s := one(item); !seen[s] {
				seen[s], a.list = true, append(a.list, s)
			}
		}
	default:
		a.list, a.swept = []Setting{one(v)}, false
	}
	return a
}

// readNumber reads a finite number of the given type.
func readNumber(v *tomlfile.Value, typ Type) float64 {
	if typ == Integer {
		n := v.Int()
		if n >= 1<<53 || n <= -1<<53 {
			v.Errorf("%s is too large: %d", v.Path(), n)
		}
		return float64(n)
	}
	x := v.Float()
	if !some(x).Valid {
		v.Errorf("%s must be a finite number, not %s", v.Path(), v)
		return 0
	}
	return x
}

func readSpan(v *tomlfile.Value, typ Type) span {
	v.Only(rangeKeys...)
	s := span{from: readNumber(v.Need("from"), typ), to: readNumber(v.Need("to"), typ)}
	switch scale := v.Get("scale"); strings.ToLower(scale.Text()) {
	case "log", "logarithmic":
		s.log = true
	case "linear":
	default:
		if scale != nil && !scale.Faulty() {
			scale.Errorf(`%s must be "linear" or "log", not %q`, scale.Path(), scale)
		}
	}
	count := math.Abs(s.to-s.from) + 1 // every whole number, unless told
	if typ == Real || s.log || v.Get("count") != nil {
		count = float64(v.Need("count").Int())
	}
	switch {
	case v.Faulty():
	case count < 1:
		v.Errorf("%s.count must be at least 1, not %.0f", v.Path(), count)
	case count > maxRuns:
		v.Errorf("%s has %.0f values, and an experiment is limited to %d runs", v.Path(), count, maxRuns)
	case count == 1 && s.from != s.to:
		v.Errorf("%s cannot go from %g to %g with a count of 1", v.Path(), s.from, s.to)
	case s.log && min(s.from, s.to) <= 0:
		v.Errorf("%s is logarithmic, so from and to must be above 0", v.Path())
	default:
		s.count = int(count)
	}
	return s
}

// at returns the range's i-th value. It rounds off the last digits, so that 0.3
// is 0.3 and run ids are the same on every processor.
func (s span) at(i int) float64 {
	switch i {
	case 0:
		return s.from
	case s.count - 1:
		return s.to
	}
	t := float64(i) / float64(s.count-1)
	if s.log {
		return round(math.Pow(s.from, 1-t)*math.Pow(s.to, t), 13)
	}
	x := float64(s.from*(1-t)) + float64(s.to*t) // the conversions forbid fused arithmetic
	if s.from*s.to < 0 && math.Abs(x) < 1e-15*math.Abs(s.to-s.from) {
		return 0
	}
	return round(x, 15)
}

func round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// crowded reports whether rounding might make two neighbours equal.
func (s span) crowded(typ Type) bool {
	if s.count < 2 {
		return false
	}
	near := func(a, b float64) bool {
		step := math.Abs(a - b)
		return typ == Integer && step < 1 || step <= 1e-11*math.Abs(a)
	}
	return near(s.at(0), s.at(1)) || near(s.at(s.count-1), s.at(s.count-2))
}

func (a *axis) len() int { return max(len(a.list), a.span.count) }

func (a *axis) at(i int) Setting {
	if a.list != nil {
		s := a.list[i]
		s.Name = a.name // which may have been respelt
		return s
	}
	x := a.span.at(i)
	if a.typ == Integer {
		x = math.Round(x)
	}
	return Setting{Name: a.name, Type: a.typ, Number: x}
}

// dropRepeats turns a range whose rounded values repeat into a list of them.
func (a *axis) dropRepeats() {
	if !a.span.crowded(a.typ) {
		return
	}
	var list []Setting
	for i := range a.span.count {
		if s := a.at(i); i == 0 || s != list[len(list)-1] {
			list = append(list, s)
		}
	}
	a.list, a.span = list, span{}
}

// probes returns the places of the values worth checking before anything runs:
// all of a short axis, and the least and greatest of a long one.
func (a *axis) probes() []int {
	n := a.len()
	if n <= 100 {
		places := make([]int, n)
		for i := range places {
			places[i] = i
		}
		return places
	}
	least, greatest := a.extremes()
	return []int{least, greatest}
}

// extremes returns the places of the least and the greatest number.
func (a *axis) extremes() (least, greatest int) {
	if a.list == nil && a.span.from > a.span.to {
		return a.span.count - 1, 0
	} else if a.list == nil {
		return 0, a.span.count - 1
	}
	for i, s := range a.list {
		if s.Number < a.list[least].Number {
			least = i
		} else if s.Number > a.list[greatest].Number {
			greatest = i
		}
	}
	return least, greatest
}

// A sweep is every combination of its axes' values, the last varying fastest.
type sweep []*axis

// size is a float, since a mistyped sweep can overflow any integer.
func (s sweep) size() float64 {
	size := 1.0
	for _, a := range s {
		size *= float64(a.len())
	}
	return size
}

// places returns, for the i-th combination, a place on each axis.
func (s sweep) places(i int) []int {
	places := make([]int, len(s))
	for k, a := range slices.Backward(s) {
		places[k], i = i%a.len(), i/a.len()
	}
	return places
}

func (s sweep) at(places []int) []Setting {
	values := make([]Setting, len(s))
	for k, a := range s {
		values[k] = a.at(places[k])
	}
	return values
}
