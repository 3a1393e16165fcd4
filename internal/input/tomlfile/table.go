package tomlfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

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
			item.Errorf("unknown key %q%s", clip(item.key), text.Hint(item.key, valid))
		}
	}
}

// Misplaced notes the keys of a table that belong elsewhere, as in "in a [[case]]".
func (v *Value) Misplaced(belongs string, keys ...string) {
	for _, key := range keys {
		if item := v.Get(key); item != nil {
			item.Errorf("%s belongs %s", key, belongs)
		}
	}
}
