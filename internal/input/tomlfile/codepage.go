package tomlfile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Nothing in a file marks its code page, but Western words have accents among
// plain letters, and other scripts read as Windows-1252 have nothing else.
var (
	westernWord = regexp.MustCompile(`[A-Za-z][À-ÿ]|[À-ÿ][A-Za-z]`)
	foreignWord = regexp.MustCompile(`[^[:ascii:]]{4}`)
)

// fromWindows1252 converts what is not UTF-8, so that a file pasted together
// from both encodings reads correctly too. It refuses what looks like another
// code page, outside comments.
func fromWindows1252(text string) (string, error) {
	var b strings.Builder
	var number, doubt int
	western := false
	for line := range strings.Lines(text) {
		if number++; !utf8.ValidString(line) {
			line = convert(line)
			code, _, _ := strings.Cut(line, "#")
			if strings.ContainsRune(code, utf8.RuneError) { // a byte that Windows-1252 lacks
				return "", unknownCodePage(number)
			}
			western = western || westernWord.MatchString(line)
			if doubt == 0 && foreignWord.MatchString(code) {
				doubt = number
			}
		}
		b.WriteString(line)
	}
	if doubt > 0 && !western {
		return "", unknownCodePage(doubt)
	}
	return b.String(), nil
}

func unknownCodePage(line int) error {
	return fmt.Errorf("line %d is not UTF-8, and does not look like Windows-1252; save the file in the UTF-8 encoding", line)
}

// convert reads a line as Windows-1252. If it holds accents in UTF-8 as well,
// all its UTF-8 stays; otherwise a pair such as ß“ is UTF-8 only by chance.
func convert(line string) string {
	mixed := strings.ContainsFunc(line, func(r rune) bool { return 'À' <= r && r <= 'ÿ' })
	var b strings.Builder
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		if !mixed || size == 1 {
			r, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		b.WriteRune(r)
		line = line[size:]
	}
	return b.String()
}
