package tomlfile

import (
	"math"
	"strconv"
	"strings"
)

// A Kind is the type of a [Value].
type Kind uint8

const (
	None Kind = iota // absent, or unreadable and already noted as a mistake
	Text
	Int
	Float
	Bool
	List
	Table
)

// A Value is a table, a list or a literal, with its place in the file. A nil
// Value is an absent key: its methods return zero and note nothing.
type Value struct {
	file   *file
	parent *Value
	key    string // empty in a list
	line   int

	text   string // a Text's content, or a list or another literal as written
	number float64
	items  []*Value // of a List or Table, in the file's order

	kind   Kind
	origin origin
	faulty bool
}

// Kind returns the value's type.
func (v *Value) Kind() Kind {
	if v == nil {
		return None
	}
	return v.kind
}

// Key returns the value's key as written, or "" in a list.
func (v *Value) Key() string {
	if v == nil {
		return ""
	}
	return v.key
}

// String returns a text's content, or a list or another literal as it was written.
func (v *Value) String() string {
	if v == nil {
		return ""
	}
	return v.text
}

// Text returns a string, in Unicode's composed form (NFC).
func (v *Value) Text() string {
	if !v.is(Text, "text in quotes") {
		return ""
	}
	return v.text
}

// Float returns a number, which may be written as an integer, NaN or infinity.
func (v *Value) Float() float64 {
	if v.Kind() != Int && !v.is(Float, "a number") {
		return 0
	}
	return v.number
}

// Int returns a whole number, which may be written like 1e5.
func (v *Value) Int() int64 {
	if v.Kind() == Float && v.number == math.Trunc(v.number) {
		if math.Abs(v.number) > 1<<53 {
			v.Errorf("%s is too large: %s", v.Path(), clip(v.text))
			return 0
		}
		return int64(v.number)
	}
	if !v.is(Int, "a whole number") {
		return 0
	}
	n, _ := strconv.ParseInt(v.text, 0, 64) // the parser has checked it
	return n
}

// Bool returns true or false.
func (v *Value) Bool() bool {
	return v.is(Bool, "true or false") && strings.EqualFold(v.text, "true")
}

// List returns the items of a list.
func (v *Value) List() []*Value {
	if !v.is(List, "a list in [ ]") {
		return nil
	}
	return v.items
}

// Texts returns a list of strings.
func (v *Value) Texts() []string {
	var texts []string
	for _, item := range v.List() {
		texts = append(texts, item.Text())
	}
	return texts
}

// is reports whether v has the kind, and notes a mistake if it has another.
func (v *Value) is(kind Kind, wanted string) bool {
	if v.Kind() != None && v.kind != kind && !v.faulty {
		v.Errorf("%s must be %s, not %s", v.Path(), wanted, v.describe())
	}
	return v.Kind() == kind
}

func (v *Value) describe() string {
	switch v.kind {
	case List:
		return "a list"
	case Table:
		return "a table"
	case Text:
		return "the text " + strconv.Quote(clip(v.text))
	}
	return clip(v.text)
}
