package tomlfile

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/unicode/norm"
)

// curly holds the quotation marks that word processors put in place of " and '.
const curly = "“”„‘’‚«»"

// inBareKey goes beyond TOML in taking the letters of every script.
func inBareKey(r rune) bool {
	return r == '_' || r == '-' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// restOfName matches what follows the first word of a name that lacks its
// quotes, as in raw steel = 1 or water[ann] = 1.
var restOfName = regexp.MustCompile(`^( +[\pL\pM\pN_-]+){0,8}(\[[\pL\pM\pN_ -]{1,80}\])? *=`)

// key reads one part of a dotted key.
func (p *parser) key() (string, bool) {
	if p.atQuote() {
		return p.quoted()
	}
	key := p.takeWhile(inBareKey)
	if key == "" {
		return "", p.expected("a key")
	}
	if strings.HasPrefix(p.rest, "[") || strings.HasPrefix(p.rest, " ") && !strings.HasPrefix(p.rest, " =") {
		if words := strings.TrimRight(restOfName.FindString(p.rest), " ="); words != "" {
			p.take(words)
			key += words
			p.fail(p.line, "a name with spaces or brackets needs quotes: %q", clip(key))
		}
	}
	return norm.NFC.String(key), true
}

func (p *parser) atQuote() bool {
	r, _ := utf8.DecodeRuneInString(p.rest)
	return r == '"' || r == '\'' || strings.ContainsRune(curly, r)
}

// quoted reads a string of any of TOML's four kinds.
func (p *parser) quoted() (string, bool) {
	line, length := p.line, quotedLength(p.rest)
	if length == 0 {
		return p.misquoted()
	}
	token := p.rest[:length]
	p.rest = p.rest[length:]
	p.line += strings.Count(token, "\n")
	text := token[1 : length-1]
	if strings.ContainsAny(text, `\"'`) {
		decoded, err := decodeLiteral(token)
		if err != nil {
			return "", p.fail(line, `bad text %s: %v; write a backslash as \\, or a path with /`, clip(token), err)
		}
		text, _ = decoded.(string)
	}
	return norm.NFC.String(text), true
}

// quotedLength measures the string at the start of s: 0 if it is not closed.
func quotedLength(s string) int {
	quote, closer := s[0], s[:1]
	if quote != '"' && quote != '\'' {
		return 0
	}
	if strings.HasPrefix(s, `"""`) || strings.HasPrefix(s, "'''") {
		closer = s[:3]
	}
	long := len(closer) == 3
	for i := len(closer); i < len(s) && (long || s[i] != '\n'); i++ {
		if s[i] == '\\' && quote == '"' && (long || !strings.HasPrefix(s[i+1:], "\n")) {
			i++
		} else if strings.HasPrefix(s[i:], closer) {
			end := i + len(closer)
			for long && end < min(len(s), i+5) && s[end] == quote { // it may end in two quotes of its own
				end++
			}
			return end
		}
	}
	return 0
}

// misquoted reads a string that has curly quotes or no end.
func (p *parser) misquoted() (string, bool) {
	_, opener := utf8.DecodeRuneInString(p.rest)
	body := p.rest[opener:]
	end := strings.IndexAny(body, curly+"\"\n")
	if end < 0 || body[end] == '\n' || opener == 1 && body[end] == '"' {
		return "", p.fail(p.line, "the text has no closing quote")
	}
	_, closer := utf8.DecodeRuneInString(body[end:])
	p.fail(p.line, "%s has curly quotes, as a word processor writes them; use straight ones: %q",
		clip(p.rest[:opener+end+closer]), clip(body[:end]))
	p.rest = body[end+closer:]
	return norm.NFC.String(body[:end]), true
}

// literal reads a string, a number, true or false.
func (p *parser) literal(v *Value) (ok bool) {
	if p.atQuote() {
		v.kind = Text
		v.text, ok = p.quoted()
		return ok
	}
	v.text = p.word(v.parent.kind == List)
	if v.text == "" {
		return p.expected("a value for " + v.Path())
	}
	if !v.interpret() {
		v.explain()
	}
	return true
}

var commaDigits = regexp.MustCompile(`^(,\d[\d.eE+-]*)+[ \t]*([,;}#\n]|$)`)

// word reads an unquoted value. Outside a list, a comma between digits is part
// of it, unless the digits start the next key.
func (p *parser) word(inList bool) string {
	start := p.rest
	word := p.takeWhile(func(r rune) bool { return !strings.ContainsRune(",[]{}=#\"\n", r) })
	if !inList && word != "" && len(p.rest) > 1 && isDigit(word[len(word)-1]) && isDigit(p.rest[1]) {
		more := strings.TrimRight(commaDigits.FindString(p.rest), " \t,;}#\n")
		p.take(more)
		word += more
	}
	if strings.HasPrefix(p.rest, "=") { // the next key, after a missing comma
		if space := strings.IndexFunc(word, isSpace); space >= 0 {
			word, p.rest = word[:space], start[space:]
		}
	}
	return strings.TrimRightFunc(word, isSpace)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

var (
	decimal = regexp.MustCompile(`^[+-]?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$`)
	special = regexp.MustCompile(`^(0[xob][\w]+|[+-]?(\d[\d_.eE+-]*|(?i:inf|nan)))$`)
)

// interpret gives an unquoted value its kind, and reports whether it has one.
func (v *Value) interpret() bool {
	switch {
	case decimal.MatchString(v.text):
		var err error
		if v.number, err = strconv.ParseFloat(v.text, 64); err != nil {
			return false
		}
		v.kind = Float
		if _, err := strconv.ParseInt(v.text, 10, 64); err == nil {
			v.kind = Int
		}
	case strings.EqualFold(v.text, "true"), strings.EqualFold(v.text, "false"):
		v.kind = Bool
	case special.MatchString(v.text):
		switch decoded, _ := decodeLiteral(strings.ToLower(v.text)); x := decoded.(type) {
		case int64:
			v.kind, v.number = Int, float64(x)
		case float64:
			v.kind, v.number = Float, x
		}
	}
	return v.kind != None
}

func decodeLiteral(token string) (any, error) {
	var doc struct{ V any }
	_, err := toml.Decode("V = "+token, &doc)
	if parseErr, ok := errors.AsType[toml.ParseError](err); ok {
		err = errors.New(parseErr.Message)
	}
	return doc.V, err
}
