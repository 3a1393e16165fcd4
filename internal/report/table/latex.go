package table

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/walraslab/walraslab/internal/text"
)

var latex = format{
	text: texText,
	number: func(mantissa, exponent string) string {
		mantissa = strings.NewReplacer(",", "{,}", "%", `\%`).Replace(mantissa)
		if exponent != "" {
			mantissa += `\times10^{` + exponent + "}"
		}
		return "$" + mantissa + "$"
	},
	none: "--",
}

// LaTeX writes a tabular environment for the booktabs package, with the caption
// in a comment above it. It needs no other package.
func (t Table) LaTeX() []byte {
	b := fmt.Appendf(nil, "%% \\caption{%s}\n", texText(text.Line(t.Caption)))
	b = fmt.Appendf(b, "\\begin{tabular}{@{}%s@{}}\n\\toprule\n", strings.Join(t.align("l", "r"), ""))
	b = fmt.Appendf(b, "%s \\\\\n\\midrule\n", strings.Join(t.headings(latex), " & "))
	for i := range t.Rows {
		cells, parted := t.row(i, latex)
		if parted {
			b = append(b, "\\addlinespace\n"...)
		}
		b = fmt.Appendf(b, "%s \\\\\n", strings.Join(cells, " & "))
	}
	return append(b, "\\bottomrule\n\\end{tabular}\n"...)
}

// texSymbols are the characters that TeX would obey or set wrongly, and those
// beyond ASCII that its basic fonts have. A bracket or a star is hidden from
// the \\ that ends the row before.
var texSymbols = map[rune]string{
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, '[': "{[}", '*': "{*}",
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '`': `\textasciigrave{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{\char34}`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`,
	'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`, '£': `\pounds{}`, '€': `\texteuro{}`, '×': `$\times$`, '±': `$\pm$`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '…': `\dots{}`, '‘': "`{}", '’': "'{}", '“': "``{}", '”': "''{}",
}

var texAccents = map[rune]string{
	0x300: "\\`", 0x301: `\'`, 0x302: `\^`, 0x303: `\~`, 0x304: `\=`, 0x306: `\u`,
	0x307: `\.`, 0x308: `\"`, 0x30A: `\r`, 0x30B: `\H`, 0x30C: `\v`, 0x327: `\c`,
}

func texText(text string) string {
	var b strings.Builder
	for text != "" {
		end := strings.IndexFunc(text, func(r rune) bool { return texLetter(r) != "" })
		if end < 0 {
			end = len(text)
		}
		if end > 0 {
			b.WriteString(texForeign(text[:end]))
			text = text[end:]
			continue
		}
		r, size := utf8.DecodeRuneInString(text)
		b.WriteString(texLetter(r))
		if text = text[size:]; r == '-' && strings.HasPrefix(text, "-") {
			b.WriteString("{}") // not a dash
		}
	}
	return b.String()
}

// texLetter writes a character for any TeX engine, or "" if it cannot.
func texLetter(r rune) string {
	if symbol, ok := texSymbols[r]; ok {
		return symbol
	}
	if r <= unicode.MaxASCII {
		return string(r)
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] <= unicode.MaxASCII && texAccents[parts[1]] != "" {
		return fmt.Sprintf("%s{%c}", texAccents[parts[1]], parts[0])
	}
	return ""
}

// texForeign hands a word in another script to XeTeX and LuaTeX. pdfTeX would
// stop at it, and gets its code points instead.
func texForeign(word string) string {
	var codes strings.Builder
	for _, r := range word {
		fmt.Fprintf(&codes, "[U+%04X]", r)
	}
	return `\ifdefined\Umathchar{` + word + `}\else{` + codes.String() + `}\fi{}`
}
