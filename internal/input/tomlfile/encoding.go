package tomlfile

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns a file's text as UTF-8 with "\n" between lines.
func Decode(data []byte) (string, error) {
	if wide, unit := wideEncoding(data); wide != nil {
		if len(data)%unit != 0 {
			return "", errors.New("the file is UTF-16 or UTF-32 text that ends within a character; save it again as UTF-8")
		}
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("this is not a text file; save it as plain text in UTF-8")
	}
	text := strings.TrimSuffix(string(data), "\x1a") // the end mark that DOS's copy adds
	text = strings.TrimPrefix(text, "\ufeff")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if strings.HasPrefix(text, `{\rtf`) {
		return "", errors.New("this is rich text (RTF); save it as plain text in UTF-8")
	}
	if !utf8.ValidString(text) {
		return fromWindows1252(text)
	}
	return text, nil
}

// wideEncoding recognises UTF-16 and UTF-32, and gives the bytes in their unit.
// Without a byte-order mark it relies on TOML starting with an ASCII character.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case len(data) < 2:
		return nil, 1
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"), data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff"), data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}
