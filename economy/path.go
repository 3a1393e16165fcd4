package economy

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/names"
	"github.com/walraslab/walraslab/internal/text"
)

const wildcard = "*"

// A finder follows every reading of a path, since names may hold dots.
type finder struct {
	*Economy
	found map[string][]number // by reading
	goods names.Index         // empty until a path needs them

	// The failure that came furthest explains a path that leads nowhere.
	why  func() string
	left int
}

// A cursor is a point in one reading of a path.
type cursor struct {
	rest    string // empty, or starting with a dot
	reading string // the names so far, each after a line break
	wild    bool   // one of them was the wildcard
}

// firstNames returns the names that the rest of the path can start with, bare
// or in quotes, and the cursor after each.
func (c cursor) firstNames(yield func(string, cursor) bool) {
	if c.rest == "" {
		return
	}
	body := c.rest[1:]
	for end := range len(body) + 1 {
		if end < len(body) && body[end] != '.' {
			continue
		}
		readings := append(make([]string, 0, 2), body[:end])
		if end >= 2 && body[0] == body[end-1] && (body[0] == '"' || body[0] == '\'') {
			readings = append(readings, body[1:end-1])
		}
		for _, name := range readings {
			if !yield(name, cursor{body[end:], c.reading + "\n" + name, c.wild}) {
				return
			}
		}
	}
}

// afterWildcard returns the cursor after a bare *, if one comes next.
func (c cursor) afterWildcard() (cursor, bool) {
	rest, ok := strings.CutPrefix(c.rest, "."+wildcard)
	if !ok || rest != "" && rest[0] != '.' {
		return c, false
	}
	return cursor{rest, c.reading + "\n" + wildcard, true}, true
}

// key goes on from the keyword that comes next, in any letter case.
func (f *finder) key(c cursor, keys []string, next func(key string, c cursor)) {
	f.fail(c, func() string { return unknown(c.rest, "key", keys) })
	for name, after := range c.firstNames {
		for _, key := range keys {
			if strings.EqualFold(name, key) {
				next(key, after)
			}
		}
	}
}

// named goes on from each of count agents, taxes or nests that the path can name next.
func (f *finder) named(c cursor, what string, count int, name func(int) string, next func(i int, c cursor)) {
	f.fail(c, func() string {
		valid := make([]string, count)
		for i := range valid {
			valid[i] = name(i)
		}
		return unknown(c.rest, what, valid)
	})
	all, wild := c.afterWildcard()
	for typed, after := range c.firstNames {
		for i := range count {
			if name(i) == typed {
				wild = wild && typed != wildcard
				next(i, after)
			}
		}
	}
	for i := 0; wild && i < count; i++ {
		next(i, all)
	}
}

// good goes on from each good that the path can name next. The wildcard stands
// for those that a table has.
func good[T any](f *finder, c cursor, table map[string]T, next func(good string, c cursor)) {
	if f.goods.Len() == 0 {
		f.goods = f.goodIndex()
	}
	if all, wild := c.afterWildcard(); wild && !f.goods.Has(wildcard) {
		f.fail(all, noneHasIt)
		for _, name := range slices.Sorted(maps.Keys(table)) {
			next(name, all)
		}
	}
	f.fail(c, func() string { return unknown(c.rest, "good", f.allGoods()) })
	for name, after := range c.firstNames {
		if f.goods.Has(name) {
			next(name, after)
		}
	}
}

// bundle ends at a good's number, which has a default value if it is left out.
func (f *finder) bundle(b *Bundle, absent float64, c cursor) {
	good(f, c, *b, func(name string, c cursor) { f.end(c, entry(b, name, absent)) })
}

// byGood ends in one of the bundles that a table has for each good.
func (f *finder) byGood(bundles *map[string]Bundle, c cursor) {
	good(f, c, *bundles, func(outer string, c cursor) {
		good(f, c, (*bundles)[outer], func(inner string, c cursor) {
			value, given := (*bundles)[outer][inner]
			set := func(v float64) { *bundles = with(*bundles, outer, with((*bundles)[outer], inner, v)) }
			f.end(c, number{value: value, given: given, set: set})
		})
	})
}

func entry(b *Bundle, name string, absent float64) number {
	value, given := (*b)[name]
	if !given {
		value = absent
	}
	return number{value: value, given: given, set: func(v float64) { *b = with(*b, name, v) }}
}

// with adds an entry to a map that may be nil.
func with[M ~map[string]T, T any](m M, key string, v T) M {
	if m == nil {
		m = M{}
	}
	m[key] = v
	return m
}

func (f *finder) number(x *float64, given bool, c cursor) {
	f.end(c, number{value: *x, given: given, set: func(v float64) { *x = v }})
}

func (f *finder) end(c cursor, n number) {
	switch {
	case c.rest != "":
		f.fail(c, func() string { return fmt.Sprintf("it reaches a number before %.80q", c.rest) })
	case c.wild && !n.given:
		f.fail(c, noneHasIt)
	default:
		f.found[c.reading] = append(f.found[c.reading], n)
	}
}

func noneHasIt() string { return "nothing that * stands for has that number" }

func (f *finder) fail(c cursor, why func() string) {
	if f.why == nil || len(c.rest) < f.left {
		f.why, f.left = why, len(c.rest)
	}
}

func unknown(rest, what string, names []string) string {
	switch {
	case len(names) == 0:
		return "there is no " + what
	case rest == "":
		return fmt.Sprintf("it needs a %s next%s", what, text.Hint("", names))
	}
	typed := rest[1:]
	// A good's name, dots and all, may be the whole rest.
	if what != "good" || text.Nearest(typed, names) == "" {
		typed, _, _ = strings.Cut(typed, ".")
	}
	return fmt.Sprintf("there is no %s %.80q%s", what, typed, text.Hint(typed, names))
}
