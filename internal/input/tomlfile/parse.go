package tomlfile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// A parser builds the tree of values. Its methods return false or nil after
// noting that the structure is broken.
type parser struct {
	limits  Limits
	rest    string // the text not yet read
	line    int
	root    *Value
	section *Value // the table that key = value lines go into
	values  int
	stopped bool // by a limit
}

// document reads the whole text. After a broken statement it looks for the next
// one, so as to find the later mistakes too.
func (p *parser) document() bool {
	p.section = p.root
	whole := true
	for p.skipLines(); p.rest != "" && !p.stopped; p.skipLines() {
		start := p.line
		if !p.statement() {
			whole = false
			p.resume(start)
		}
		if p.root.Hopeless() {
			return false
		}
	}
	return whole
}

func (p *parser) statement() bool {
	if strings.HasPrefix(p.rest, "[") {
		if !p.header() {
			return false
		}
	} else if !p.pair(p.section) {
		return false
	}
	if p.skipSpace(); !p.atLineEnd() {
		return p.expected("the end of the line")
	}
	return true
}

var startsStatement = regexp.MustCompile(`^(\[\[?[\w.]+\]|\w+ *=)`)

// resume skips to the next thing after line start that looks like a statement.
func (p *parser) resume(start int) {
	for p.rest != "" && !p.stopped && (p.line == start || !startsStatement.MatchString(p.rest)) {
		_, p.rest, _ = strings.Cut(p.rest, "\n")
		p.line++
		p.skipSpace()
	}
}

// header reads [table] or [[table]].
func (p *parser) header() bool {
	// If the header is broken, its keys must not land in the table before it.
	p.section = &Value{kind: Table, file: p.root.file}
	closer := "]"
	if p.take("["); p.take("[") {
		closer = "]]"
	}
	keys := p.keys()
	if keys == nil {
		return false
	}
	if !p.take(closer) {
		return p.expected(closer)
	}
	table := p.open(keys, closer == "]]")
	if table != nil {
		p.section = table
	}
	return table != nil
}

// pair reads key = value into a table.
func (p *parser) pair(table *Value) bool {
	keys := p.keys()
	if keys == nil {
		return false
	}
	if !p.take("=") {
		return p.expected("= after " + Key(clip(keys[len(keys)-1])))
	}
	v := p.assign(table, keys)
	p.skipSpace()
	return v != nil && p.value(v)
}

// keys reads the parts of a dotted key.
func (p *parser) keys() []string {
	var keys []string
	for len(keys) <= maxDepth {
		p.skipSpace()
		key, ok := p.key()
		if !ok {
			return nil
		}
		if len(key) > maxKey {
			p.fail(p.line, "the key %q is longer than the limit of %d bytes", clip(key), maxKey)
			return nil
		}
		keys = append(keys, key)
		if p.skipSpace(); !p.take(".") {
			return keys
		}
	}
	p.tooDeep()
	return nil
}

func (p *parser) value(v *Value) bool {
	switch start := p.rest; {
	case p.take("["):
		v.kind = List
		ok := p.items(v, "]", func() bool {
			item := p.add(v, "")
			return item != nil && p.value(item)
		})
		v.text = start[:len(start)-len(p.rest)]
		return ok
	case p.take("{"):
		v.kind = Table
		return p.items(v, "}", func() bool { return p.pair(v) })
	}
	return p.literal(v)
}

// items reads the items of a list or an inline table, up to its closer.
func (p *parser) items(v *Value, closer string, item func() bool) bool {
	for p.skipLines(); !p.take(closer); p.skipLines() {
		if p.rest == "" {
			return p.fail(v.line, "%s has no closing %s", v.Path(), closer)
		}
		if !item() {
			return false
		}
		last := p.line
		if p.skipLines(); p.take(",") || strings.HasPrefix(p.rest, closer) {
			continue
		}
		if p.line > last || p.rest == "" {
			return p.fail(last, "%s needs a comma or a closing %s at the end of this line", v.Path(), closer)
		}
		return p.expected("a comma or " + closer)
	}
	return true
}

func (p *parser) take(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

// takeWhile reads the longest run of characters that are in a class.
func (p *parser) takeWhile(in func(rune) bool) string {
	start := p.rest
	p.rest = strings.TrimLeftFunc(start, in)
	return start[:len(start)-len(p.rest)]
}

// isSpace includes the no-break and invisible spaces that come with pasted text.
func isSpace(r rune) bool {
	return r != '\n' && unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff'
}

func (p *parser) skipSpace() { p.takeWhile(isSpace) }

// skipLines skips spaces, comments and line ends.
func (p *parser) skipLines() {
	for p.skipSpace(); p.rest != "" && p.atLineEnd(); p.skipSpace() {
		_, p.rest, _ = strings.Cut(p.rest, "\n")
		p.line++
	}
}

func (p *parser) atLineEnd() bool {
	return p.rest == "" || p.rest[0] == '\n' || p.rest[0] == '#'
}

func (p *parser) expected(what string) bool {
	found, _, _ := strings.Cut(p.rest, "\n")
	switch {
	case p.atLineEnd():
		return p.fail(p.line, "expected %s, but the line ends", what)
	case strings.HasPrefix(found, "//"), strings.HasPrefix(found, "%"), strings.HasPrefix(found, "/*"):
		return p.fail(p.line, "expected %s, but found %q; comments start with #", what, clip(found))
	}
	return p.fail(p.line, "expected %s, but found %q", what, clip(found))
}

func (p *parser) fail(line int, format string, args ...any) bool {
	p.root.file.note(mistake{line: line, message: func() string { return fmt.Sprintf(format, args...) }})
	return false
}

func (p *parser) tooDeep() {
	p.stopped = true
	p.fail(p.line, "lists, tables and dotted keys are nested deeper than the limit of %d", maxDepth)
}
