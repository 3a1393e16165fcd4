package table

import (
	"fmt"
	"html"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

var markdown = format{
	text: strings.NewReplacer(
		`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`,
		"~", `\~`, "$", `\$`, "&", "&amp;", "<", "&lt;", ">", "&gt;",
	).Replace,
	number: func(mantissa, exponent string) string { return strings.TrimSuffix(mantissa+"e"+exponent, "e") },
	none:   "–",
}

// Markdown writes a pipe table, and its caption below.
func (t Table) Markdown() []byte {
	var b []byte
	line := func(cells []string) { b = fmt.Appendf(b, "| %s |\n", strings.Join(cells, " | ")) }
	line(t.headings(markdown))
	line(t.align(":--", "--:"))
	for i := range t.Rows {
		cells, _ := t.row(i, markdown)
		line(cells)
	}
	return fmt.Appendf(b, "\nTable: %s\n", markdown.text(text.Line(t.Caption)))
}

var hypertext = format{
	text: html.EscapeString,
	number: func(mantissa, exponent string) string {
		if exponent != "" {
			mantissa += "×10<sup>" + exponent + "</sup>"
		}
		return strings.ReplaceAll(mantissa, "-", "−")
	},
	none: "–",
}

// HTML writes a table element, without the caption. Cells of numbers have the
// class "n", and a row that starts a group has the class "parted".
func (t Table) HTML() []byte {
	b := []byte("<table><thead><tr>")
	classes := t.align("", ` class="n"`)
	line := func(tag string, cells []string) {
		for j, cell := range cells {
			b = fmt.Appendf(b, "<%s%s>%s</%[1]s>", tag, classes[j], cell)
		}
		b = append(b, "</tr>\n"...)
	}
	line("th", t.headings(hypertext))
	b = append(b, "</thead><tbody>\n"...)
	for i := range t.Rows {
		cells, parted := t.row(i, hypertext)
		if parted {
			b = append(b, `<tr class="parted">`...)
		} else {
			b = append(b, "<tr>"...)
		}
		line("td", cells)
	}
	return append(b, "</tbody></table>"...)
}
