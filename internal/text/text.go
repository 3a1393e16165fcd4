// Package text writes names and numbers as plain text, for the formats that
// then add their own escapes.
package text

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Line makes a user's text one line that XML and TeX can hold: characters that
// would act instead of showing are spelled out, as in Go.
func Line(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Clip cuts a text after some bytes, and marks the cut.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "…"
}

// Number rounds x to some significant digits. It is written in full from 0.001
// to ten million, as in "0.0250" and "12,000", and otherwise as in "2.5e-7".
func Number(x float64, digits int) string {
	rounded := Scientific(x, digits)
	_, exponent, hasPower := strings.Cut(rounded, "e")
	power, _ := strconv.Atoi(exponent)
	x, _ = strconv.ParseFloat(rounded, 64)
	switch {
	case !hasPower || power < -3 || power > 6:
		return rounded
	case power >= digits-1:
		return Count(int(x))
	}
	return strconv.FormatFloat(x, 'f', digits-1-power, 64)
}

// Scientific writes x with some significant digits and a power of ten, unless it is 0.
func Scientific(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	mantissa, exponent, finite := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	if !finite {
		return mantissa
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}

// Count writes a whole number with commas between the thousands.
func Count(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Fixed writes x with some decimals, and no sign if they are all 0.
func Fixed(x float64, decimals int) string {
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}

// Percent writes a share, which is "0%" or "100%" only if it is exactly that.
func Percent(share float64) string {
	if gap := min(share, 1-share); gap > 0 && gap < 0.1 {
		return Fixed(100*share, max(1, int(math.Round(-math.Log10(100*gap))))) + "%"
	}
	return Fixed(100*share, 0) + "%"
}

// Counted writes "1 run" or "2 runs".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// List joins names as "a, b and c", and counts those beyond a limit.
func List(names []string, limit int) string {
	if len(names) > limit+1 {
		names = append(names[:limit:limit], Count(len(names)-limit)+" more")
	}
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}
