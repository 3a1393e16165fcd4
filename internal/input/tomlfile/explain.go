package tomlfile

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// misspellings are the ways in which people write numbers that TOML does not.
// The first that matches explains the mistake.
var misspellings = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{decimal, "is too large for a number"},
	{regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d:\d\d)`), "is a date or a time, which no key takes; put it in quotes if it is text"},
	{regexp.MustCompile(`;`), "has a semicolon; separate items with commas, and end a line with nothing"},
	{regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`), "has a decimal comma or a thousands separator; write decimals with a point, and thousands with nothing"},
	{regexp.MustCompile(`^[+-]?\d+,\d+([eE][+-]?\d+)?$`), "has a decimal comma; write a decimal point"},
	{regexp.MustCompile(`^[+-]?\d{1,3}([,.'’\pZ]\d{3})+([.,]\d+)?$`), "has thousands separators; leave them out, and write any decimals with a point"},
	{regexp.MustCompile(`^[−–—]\d`), "starts with a typographic dash; write the keyboard's -"},
	{regexp.MustCompile(`^[+-]?(\.\d+|\d+\.)([eE][+-]?\d+)?$`), "needs a digit on each side of the point, as in 0.5 or 5.0"},
	{regexp.MustCompile(`^[+-]?0\d[\d.]*$`), "has a leading zero; leave it out"},
	{regexp.MustCompile(`^[\d.,+-]+\pZ*%$`), "is a percentage; write a share, such as 0.25 for 25%"},
	{regexp.MustCompile(`^[\d.+-]+ *[/*^] *[\d.]+$`), "is a formula; write its result as a decimal number"},
	{regexp.MustCompile(`^[\d.eE+-]+(\s+[\d.eE+-]+)+$`), "needs commas between its numbers, in a list"},
	{regexp.MustCompile(`//|/\*`), "is neither a number nor text in quotes; comments start with #"},
	{regexp.MustCompile(`^[\pN\p{Sc}(.+-]`), "is not a number; write digits alone, or put text in quotes"},
}

var zeroAndDigits = regexp.MustCompile(`^0\d+$`)

// explain notes why an unquoted value is not one of TOML's.
func (v *Value) explain() {
	if v.parent.kind == List && len(v.parent.items) > 1 && zeroAndDigits.MatchString(v.text) {
		v.Errorf("%s: %s seems to follow a decimal comma or a thousands separator; write decimals with a point, and thousands with nothing",
			v.Path(), clip(v.text))
		return
	}
	for _, m := range misspellings {
		if m.pattern.MatchString(clip(v.text)) {
			v.Errorf("%s: %s %s", v.Path(), clip(v.text), m.advice)
			return
		}
	}
	v.Errorf("%s: %s is not a number, and text needs quotes: %[2]q", v.Path(), clip(v.text))
	// What was meant is plain, and names depend on it.
	v.kind, v.text = Text, norm.NFC.String(v.text)
}

var (
	commaPairs    = regexp.MustCompile(`^-?\d+,\d+(,\s+-?\d+,\d+)+$`)
	pairsOrWholes = regexp.MustCompile(`^-?\d+(,\d+)?(,\s+-?\d+(,\d+)?)+$`)
	likeADecimal  = regexp.MustCompile(`\b0,\d|,\d?[1-9]\b`)
)

// DoubtCommas warns of lists such as [1,5, 2,5] and [1, 1,5, 2]. They are read
// as TOML says, but their spacing shows that decimal commas may be meant.
func (v *Value) DoubtCommas() {
	items := strings.Trim(v.text, "[] \t\n,")
	if commaPairs.MatchString(items) || pairsOrWholes.MatchString(items) && likeADecimal.MatchString(items) {
		v.Warnf("%s: [%s] is read as %d whole numbers; if those are decimal commas, write decimal points",
			v.Path(), clip(strings.Join(strings.Fields(items), " ")), len(v.items))
	}
}
