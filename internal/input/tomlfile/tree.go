package tomlfile

// An origin is the way a table or list came to be, which decides whether TOML
// lets later lines add to it.
type origin uint8

const (
	written origin = iota // key = value: complete
	headed                // [table] or [[table]]
	implied               // a in [a.b]
	dotted                // a in a.b = value
)

// A slot is a key within a table.
type slot struct {
	table *Value
	key   string
}

// add makes a new value at the end of a list or table.
func (p *parser) add(parent *Value, key string) *Value {
	v := p.detached(parent, key)
	if v != nil {
		parent.items = append(parent.items, v)
		if parent.kind == Table {
			v.file.index[slot{parent, key}] = v
		}
	}
	return v
}

// detached makes a value that its parent does not list, or nil past a limit.
func (p *parser) detached(parent *Value, key string) *Value {
	depth := 0
	for v := parent; v != nil; v = v.parent {
		depth++
	}
	if depth > maxDepth {
		p.tooDeep()
		return nil
	}
	if p.values++; p.values > p.limits.values {
		p.stopped = true
		p.fail(p.line, "%v", p.limits.tooManyValues())
		return nil
	}
	return &Value{file: parent.file, parent: parent, key: key, line: p.line}
}

// claim adds a new key to a table. A repeated key is a mistake, and gets a value
// outside the tree so that reading can go on.
func (p *parser) claim(table *Value, key string, kind Kind, from origin) *Value {
	var v *Value
	if first := table.Entry(key); first == nil {
		v = p.add(table, key)
	} else if v = p.detached(table, key); v != nil {
		v.repeats(first)
	}
	if v != nil {
		v.kind, v.origin = kind, from
	}
	return v
}

// assign returns the place for the value of keys = value.
func (p *parser) assign(table *Value, keys []string) *Value {
	last := len(keys) - 1
	for _, key := range keys[:last] {
		if next := table.Entry(key); next != nil && (next.origin == dotted || next.origin == implied) {
			table = next
		} else if table = p.claim(table, key, Table, dotted); table == nil {
			return nil
		}
	}
	return p.claim(table, keys[last], None, written)
}

// open returns the table that the header [keys] or [[keys]] starts.
func (p *parser) open(keys []string, array bool) *Value {
	table, last := p.root, len(keys)-1
	for _, key := range keys[:last] {
		switch next := table.Entry(key); {
		case next == nil || next.origin == written:
			table = p.claim(table, key, Table, implied)
		case next.kind == List:
			table = next.items[len(next.items)-1]
		default:
			table = next
		}
		if table == nil {
			return nil
		}
	}
	if array {
		return p.extend(table, keys[last])
	}
	switch v := table.Entry(keys[last]); {
	case v == nil:
	case v.origin == implied:
		v.origin, v.line = headed, p.line
		return v
	case v.origin == headed && table == p.root:
		p.fail(p.line, "[%s] is given twice, first on line %d; if there may be several, head each with [[%[1]s]]", v.Path(), v.line)
		return nil
	}
	return p.claim(table, keys[last], Table, headed)
}

// extend adds a table to an array of tables.
func (p *parser) extend(table *Value, key string) *Value {
	list := table.Entry(key)
	if list == nil || list.kind != List || list.origin != headed {
		if list = p.claim(table, key, List, headed); list == nil {
			return nil
		}
	}
	v := p.add(list, "")
	if v != nil {
		v.kind, v.origin = Table, headed
	}
	return v
}
