package tomlfile

import (
	"fmt"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// Key returns a name as a TOML key, in quotes only if it needs them.
func Key(name string) string { return string(AppendKey(nil, name)) }

// AppendKey appends [Key] of name to b.
func AppendKey(b []byte, name string) []byte {
	for _, r := range name {
		if r >= utf8.RuneSelf || !inBareKey(r) {
			return AppendText(b, name)
		}
	}
	if name == "" {
		return AppendText(b, name)
	}
	return append(b, name...)
}

// AppendText appends s as a TOML string.
func AppendText(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case unicode.IsControl(r):
			b = fmt.Appendf(b, `\u%04X`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}

// AppendFloat appends the shortest TOML number that reads back as x.
func AppendFloat(b []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case x == 0: // of either sign
		return append(b, '0')
	case math.IsNaN(x):
		return append(b, "nan"...)
	case math.IsInf(x, 1):
		return append(b, "inf"...)
	case math.IsInf(x, -1):
		return append(b, "-inf"...)
	case size < 1e-5 || size >= 1e15:
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}
