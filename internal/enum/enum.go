// Package enum gives the values of an enumeration their names in files and
// flags.
package enum

import (
	"fmt"
	"strings"
)

// Names lists the names of T's values, by value. An empty name marks a value
// that is not valid, such as a zero value that means "not set".
type Names[T ~int] []string

// String returns v's name, or its number if it has none.
func (n Names[T]) String(v T) string {
	if !n.Valid(v) {
		return fmt.Sprintf("%T(%d)", v, int(v))
	}
	return n[v]
}

// Valid reports whether v has a name.
func (n Names[T]) Valid(v T) bool { return v >= 0 && int(v) < len(n) && n[v] != "" }

// Marshal returns v's name, or an error if it has none.
func (n Names[T]) Marshal(v T) ([]byte, error) {
	if !n.Valid(v) {
		return nil, n.unknown(n.String(v))
	}
	return []byte(n[v]), nil
}

// Unmarshal sets v to the value that text names, in any letter case.
func (n Names[T]) Unmarshal(v *T, text []byte) error {
	for i, name := range n {
		if name != "" && strings.EqualFold(name, string(text)) {
			*v = T(i)
			return nil
		}
	}
	return n.unknown(string(text))
}

func (n Names[T]) unknown(text string) error {
	var valid []string
	for _, name := range n {
		if name != "" {
			valid = append(valid, name)
		}
	}
	return fmt.Errorf("%q is not one of %s", text, strings.Join(valid, ", "))
}
