package tomlfile

import (
	"cmp"
	"math"
	"slices"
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

	text   string // a Text's content, or another literal as written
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

// String returns a text's content, or another literal as it was written.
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

// Entries returns a table's values in the file's order.
func (v *Value) Entries() []*Value {
	if !v.is(Table, "a table in { }") {
		return nil
	}
	return v.items
}

// Names is Entries for a table whose keys are names that may hold dots:
// { st.louis = 1 } has the one key "st.louis", as if it were quoted.
func (v *Value) Names() []*Value {
	if !slices.ContainsFunc(v.Entries(), func(item *Value) bool { return item.origin == dotted }) {
		return v.Entries()
	}
	var flat []*Value
	var add func(prefix string, items []*Value)
	add = func(prefix string, items []*Value) {
		for _, item := range items {
			name := prefix + item.key
			if item.origin == dotted {
				add(name+".", item.items)
				continue
			}
			item.key, item.parent = name, v
			if first := v.Entry(name); first != nil && first != item {
				item.repeats(first)
				continue
			}
			v.file.index[slot{v, name}] = item
			flat = append(flat, item)
		}
	}
	add("", v.items)
	v.items = flat
	return flat
}

// Entry returns the value for exactly this key, or nil if there is none or v is
// not a table.
func (v *Value) Entry(key string) *Value {
	if v == nil {
		return nil
	}
	return v.file.index[slot{v, key}]
}

// Get returns a table's value for a keyword in any letter case, or nil.
func (v *Value) Get(key string) *Value {
	var found *Value
	for _, item := range v.Entries() {
		switch {
		case !strings.EqualFold(item.key, key):
		case found == nil:
			found = item
		default:
			item.repeats(found)
		}
	}
	return found
}

// Need is Get for a key that must be there.
func (v *Value) Need(key string) *Value {
	found := v.Get(key)
	if found == nil && v.Kind() == Table {
		v.Errorf("%s is missing", key)
	}
	return found
}

// Tables returns the [[key]] tables in the file's order. A single [key] table
// and a list of inline tables serve as well.
func (v *Value) Tables(key string) []*Value {
	var tables []*Value
	for _, item := range v.Entries() {
		if !strings.EqualFold(item.key, key) {
			continue
		}
		candidates := []*Value{item}
		if item.kind == List {
			candidates = item.items
		}
		for _, t := range candidates {
			if t.is(Table, "written as [["+key+"]] tables") {
				tables = append(tables, t)
			}
		}
	}
	slices.SortStableFunc(tables, func(a, b *Value) int { return cmp.Compare(a.line, b.line) })
	return tables
}

// Only notes every key of a table that is not one of the valid keywords.
func (v *Value) Only(valid ...string) {
	for _, item := range v.Entries() {
		known := slices.ContainsFunc(valid, func(key string) bool { return strings.EqualFold(item.key, key) })
		if !known && !item.faulty && !v.Hopeless() {
			item.Errorf("unknown key %q%s", clip(item.key), Hint(item.key, valid))
		}
	}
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
