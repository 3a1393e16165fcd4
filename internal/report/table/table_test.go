package table

import (
	"bytes"
	"encoding/xml"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/internal/text"
)

func sample() Table {
	t := Table{Caption: "Errors.", Headings: []string{"Case", "Unused", "Error", "Runs"}, Groups: 1}
	t.Add(Text("a_b"), Number(math.NaN(), 2), Number(-2.5e-7, 2), Count(1200))
	t.Add(Text("a_b"), Cell{}, Number(math.Inf(1), 2), Percent(0.5))
	t.Add(Text("[é|<水>--"), Cell{}, Fixed(1, 2), Count(3))
	return t.Compact()
}

func TestLaTeX(t *testing.T) {
	const want = `% \caption{Errors.}
\begin{tabular}{@{}lrr@{}}
\toprule
Case & Error & Runs \\
\midrule
a\_b & $-2.5\times10^{-7}$ & $1{,}200$ \\
 & -- & $50\%$ \\
\addlinespace
{[}\'{e}\textbar{}\textless{}\ifdefined\Umathchar{水}\else{[U+6C34]}\fi{}\textgreater{}-{}- & $1.00$ & $3$ \\
\bottomrule
\end{tabular}
`
	if got := string(sample().LaTeX()); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestMarkdown(t *testing.T) {
	const want = `| Case | Error | Runs |
| :-- | --: | --: |
| a\_b | -2.5e-7 | 1,200 |
|  | – | 50% |
| \[é\|&lt;水&gt;-- | 1.00 | 3 |

Table: Errors.
`
	if got := string(sample().Markdown()); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAnyTextStaysOneCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.String().Draw(t, "name")
		table := Table{Caption: name, Headings: []string{name}, Rows: [][]Cell{{Text(name)}}}

		var parsed struct {
			Cell string `xml:"tbody>tr>td"`
		}
		if err := xml.Unmarshal(table.HTML(), &parsed); err != nil || parsed.Cell != text.Line(name) {
			t.Fatalf("HTML reads as %q, %v", parsed.Cell, err)
		}
		if n := bytes.Count(table.Markdown(), []byte("\n")); n != 5 {
			t.Fatalf("Markdown has %d lines", n)
		}
		bare := strings.NewReplacer(`\&`, "", `\%`, "", `\#`, "", `\_`, "", `\{`, "", `\}`, "").Replace(string(table.LaTeX()))
		if strings.ContainsAny(bare[1:], "&%#_") || strings.Count(bare, "{") != strings.Count(bare, "}") || strings.Count(bare, "\n") != 8 {
			t.Fatalf("LaTeX:\n%s", table.LaTeX())
		}
	})
}
