package options

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

// A Kind is the kind of value that an option takes.
type Kind int

const (
	Keyword Kind = iota + 1
	Name
	Integer
	Real
	Table
	// Words are a list, written as in JSON.
	Words
)

func (k Kind) String() string {
	return [...]string{Keyword: "word", Name: "name", Integer: "int", Real: "float", Table: "table", Words: "word"}[k]
}

// A field reads and writes one typed value as text.
type field struct {
	kind     Kind
	set      func(string) error
	get      func() string
	clear    func()
	keywords func() []string
}

func newField[T any](kind Kind, p *T, parse func(string) (T, error), format func(T) string) field {
	return field{
		kind: kind,
		set: func(text string) error {
			v, err := parse(text)
			if err == nil {
				*p = v
			}
			return err
		},
		get:   func() string { return format(*p) },
		clear: func() { *p = *new(T) },
	}
}

// An enumeration is a small integer with a name for each valid value.
type enumeration interface {
	~int
	fmt.Stringer
	encoding.TextMarshaler
}

// keywords lists the names of an enumeration, which starts at 0 or 1.
func keywords[T enumeration]() []string {
	var names []string
	for v := T(0); ; v++ {
		if name, err := v.MarshalText(); err == nil {
			names = append(names, string(name))
		} else if v > 0 {
			return names
		}
	}
}

// ParseKeyword reads a value of an enumeration in any letter case, and answers
// a misspelling with the nearest name.
func ParseKeyword[T enumeration](given string) (T, error) {
	for v := T(0); ; v++ {
		name, err := v.MarshalText()
		switch {
		case err == nil && strings.EqualFold(string(name), given):
			return v, nil
		case err != nil && v > 0:
			return 0, fmt.Errorf("unknown value %q%s", given, text.Hint(given, keywords[T]()))
		}
	}
}

func keyword[T enumeration](p *T) field {
	f := newField(Keyword, p, ParseKeyword[T], T.String)
	f.keywords = keywords[T]
	return f
}

// maxInteger keeps whole numbers exact as floats, and within an int.
const maxInteger = min(1<<53, math.MaxInt)

// ParseNumber reads a finite number from a flag.
func ParseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case err == nil && !math.IsNaN(x) && !math.IsInf(x, 0):
		return x, nil
	case strings.Contains(text, ","):
		return 0, fmt.Errorf("%q is not a number: write a decimal point, and no thousands separator", text)
	}
	return 0, fmt.Errorf("%q is not a finite number", text)
}

func parseInteger(text string) (int, error) {
	x, err := ParseNumber(text)
	switch {
	case err != nil:
		return 0, err
	case x != math.Trunc(x):
		return 0, fmt.Errorf("%s is not a whole number", text)
	case math.Abs(x) >= maxInteger:
		return 0, fmt.Errorf("%s is too large", text)
	}
	return int(x), nil
}

func integer(p *int) field { return newField(Integer, p, parseInteger, strconv.Itoa) }

func positive(p *int) field {
	return newField(Integer, p, func(text string) (int, error) {
		n, err := parseInteger(text)
		if err == nil && n < 1 {
			err = fmt.Errorf("must be at least 1, not %d", n)
		}
		return n, err
	}, strconv.Itoa)
}

func natural(p *int) field {
	return newField(Integer, p, func(text string) (int, error) {
		n, err := parseInteger(text)
		if err == nil && n < 0 {
			err = fmt.Errorf("must be 0 or more, not %d", n)
		}
		return n, err
	}, strconv.Itoa)
}

func formatReal(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func positiveReal(p *float64) field {
	return newField(Real, p, func(text string) (float64, error) {
		x, err := ParseNumber(text)
		if err == nil && x <= 0 {
			err = fmt.Errorf("must be above 0, not %g", x)
		}
		return x, err
	}, formatReal)
}

// verbatim is a value that only an outside program understands.
func verbatim(p *string) field {
	return newField(Name, p, func(text string) (string, error) { return text, nil }, func(text string) string { return text })
}

// FormatWords writes the value of a [Words] option.
func FormatWords(words []string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(words) // strings cannot fail
	return strings.TrimSpace(b.String())
}

func words(p *[]string) field {
	return newField(Words, p, func(text string) (list []string, err error) {
		if json.Unmarshal([]byte(text), &list) != nil || len(list) == 0 || list[0] == "" {
			return nil, errors.New("must be a program and then its arguments")
		}
		return list, nil
	}, FormatWords)
}

func fraction(p *float64) field {
	return newField(Real, p, func(text string) (float64, error) {
		x, err := ParseNumber(text)
		if err == nil && (x <= 0 || x >= 1) {
			err = fmt.Errorf("must be above 0 and below 1, not %g", x)
		}
		return x, err
	}, formatReal)
}

const nearest = "nearest"

func corner(p *string) field {
	return newField(Name, p, func(text string) (string, error) {
		switch {
		case text == "":
			return "", errors.New("must be a good's name, or nearest")
		case strings.EqualFold(text, nearest):
			return nearest, nil
		}
		return text, nil
	}, func(name string) string { return name })
}

// byName is a table whose values are each read as element reads them.
func byName[T any](p *map[string]T, element func(*T) field) field {
	parse := func(text string) (map[string]T, error) {
		pairs, err := ParsePairs(text)
		values := make(map[string]T, len(pairs))
		for _, pair := range pairs {
			var v T
			if err := element(&v).set(pair.Value); err != nil {
				return nil, fmt.Errorf("%s: %w", pair.Name, err)
			}
			values[pair.Name] = v
		}
		return values, err
	}
	format := func(values map[string]T) string {
		var pairs []Pair
		for _, name := range slices.Sorted(maps.Keys(values)) {
			v := values[name]
			pairs = append(pairs, Pair{name, element(&v).get()})
		}
		return FormatPairs(pairs)
	}
	return newField(Table, p, parse, format)
}
