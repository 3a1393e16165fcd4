package text

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Hint ends a message about an unknown name with the nearest valid one, or
// with all of them if none is near and they are few. It is worked out only when
// printed, since a damaged file can hold a million unknown names.
func Hint(name string, valid []string) fmt.Stringer { return hint{name, valid} }

type hint struct {
	name  string
	valid []string
}

func (h hint) String() string {
	if near := Nearest(h.name, h.valid); near != "" {
		return fmt.Sprintf("; did you mean %q?", near)
	}
	if len(h.valid) == 0 || len(h.valid) > 30 {
		return ""
	}
	return "; choose from " + Line(strings.Join(h.valid, ", "))
}

// Nearest returns the valid name that name is most likely a misspelling of, or
// "" if none is near. Letter case and accents count for nothing.
func Nearest(name string, valid []string) string {
	typed := letters(name)
	if len(typed) == 0 {
		return ""
	}
	nearest, least := "", min((len(typed)+1)/3, 3)+1
	for _, candidate := range valid {
		spelt := letters(candidate)
		if d := distance(typed, spelt, least); d < least {
			nearest, least = candidate, d
		} else if nearest == "" && (isPart(typed, spelt) || isPart(spelt, typed)) {
			nearest = candidate
		}
	}
	return nearest
}

// isPart reports whether a is an abbreviation of b, or one of its words.
func isPart(a, b []rune) bool {
	return len(a) >= 3 && len(a) < len(b) && strings.Contains(string(b), string(a))
}

func letters(s string) []rune {
	s = Clip(s, maxCompared)
	plain := make([]rune, 0, len(s))
	for _, r := range norm.NFKD.String(s) {
		if r <= unicode.MaxASCII || !unicode.Is(unicode.Mn, r) {
			plain = append(plain, unicode.ToLower(r))
		}
	}
	return plain
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b, but no further than a small limit.
func distance(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if gap := max(len(a)-len(b), len(b)-len(a)); gap >= limit || len(a) == 0 || len(b) == 0 {
		return min(gap, limit)
	}
	rest := min(distance(a[1:], b[1:], limit-1), distance(a[1:], b, limit-1), distance(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distance(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}

// maxCompared is how many bytes of a name count, so that a damaged file's long
// names cost no more than real ones.
const maxCompared = 240
