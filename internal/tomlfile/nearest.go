package tomlfile

import (
	"fmt"
	"slices"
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
	return "; choose from " + printable(strings.Join(h.valid, ", "))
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
		if d := distance(typed, letters(candidate), least); d < least {
			nearest, least = candidate, d
		}
	}
	if nearest != "" || len(typed) < 3 {
		return nearest
	}
	for _, candidate := range valid { // an abbreviation, or one word of several
		a, b := string(typed), string(letters(candidate))
		if strings.Contains(b, a) || len(b) > 3 && strings.Contains(a, b) {
			return candidate
		}
	}
	return ""
}

func letters(s string) []rune {
	var plain []rune
	for _, r := range norm.NFD.String(clip(s)) {
		if !unicode.Is(unicode.Mn, r) {
			plain = append(plain, unicode.ToLower(r))
		}
	}
	return plain
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b. It gives up when there must be limit or more.
func distance(a, b []rune, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) >= limit {
		return limit
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	n := len(b) + 1
	rows := make([]int, 3*n)
	older, old, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		if slices.Min(row) >= limit {
			return limit
		}
	}
	return row[len(b)]
}
