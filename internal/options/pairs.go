package options

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Pair is one entry of a table written as "a=1,b=2".
type Pair struct{ Name, Value string }

// ParsePairs reads a table written as "a=1,b=2". A name with a comma or an
// equals sign stands in double quotes. So does a value with a comma, and it keeps them.
func ParsePairs(text string) ([]Pair, error) {
	var pairs []Pair
	seen := map[string]bool{}
	for rest := strings.TrimSpace(text); rest != ""; rest = strings.TrimSpace(rest) {
		name, after, err := cutName(rest)
		if err != nil {
			return nil, err
		}
		if seen[name] {
			return nil, fmt.Errorf("%q is given twice", name)
		}
		seen[name] = true
		var value string
		quoted := ""
		if after = strings.TrimSpace(after); strings.HasPrefix(after, `"`) {
			quoted, _ = strconv.QuotedPrefix(after)
		}
		value, rest, _ = strings.Cut(after[len(quoted):], ",")
		pairs = append(pairs, Pair{name, strings.TrimSpace(quoted + value)})
	}
	if len(pairs) == 0 {
		return nil, errors.New("the table is empty")
	}
	return pairs, nil
}

// bareName may be a path with some of its parts in quotes.
var bareName = regexp.MustCompile(`^(\."[^"]*"|[^,=])+=`)

// cutName splits text round the equals sign after its first name.
func cutName(text string) (name, rest string, err error) {
	entry, _, _ := strings.Cut(text, ",")
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		name, _ = strconv.Unquote(quoted)
		if rest, ok := strings.CutPrefix(strings.TrimSpace(text[len(quoted):]), "="); ok {
			return name, rest, nil
		}
	} else if found := bareName.FindString(text); found != "" {
		return strings.TrimSpace(strings.TrimSuffix(found, "=")), text[len(found):], nil
	}
	if _, err := strconv.Atoi(entry); err == nil {
		return "", "", fmt.Errorf("%q has no name: write NAME=VALUE, with a decimal point and not a decimal comma", entry)
	}
	return "", "", fmt.Errorf("%q is not of the form NAME=VALUE; a name with a comma needs double quotes", entry)
}

// FormatPairs writes a table for [ParsePairs].
func FormatPairs(pairs []Pair) string {
	entries := make([]string, len(pairs))
	for i, p := range pairs {
		if p.Name == "" || strings.ContainsAny(p.Name, `,="`) || p.Name != strings.TrimSpace(p.Name) {
			p.Name = strconv.Quote(p.Name)
		}
		entries[i] = p.Name + "=" + p.Value
	}
	return strings.Join(entries, ",")
}
