package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/internal/report"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/results/store"
)

func newReportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR/NAME",
		Short: "Make a result's figures, tables and page",
		Long: `Write report.html, figures/ (SVG and PDF) and tables/ (LaTeX and Markdown) in a
result's folder, from the stored rows alone. They are chosen from what the
experiment varied. Nothing is solved again.`,
		Example: `  experiment report results/averaging`,
		Args:    oneArgument("result's folder"),
		RunE:    func(cmd *cobra.Command, args []string) error { return conclude(cmd, args[0], "") },
	}
}

// conclude writes a stored result's report, and then prints a heading and the
// findings. In that order a closed pipe, as in "run | head", cannot leave an
// earlier report beside new rows.
func conclude(cmd *cobra.Command, dir, heading string) error {
	var text strings.Builder
	err := writeReport(cmd, dir, &text)
	fmt.Fprint(cmd.OutOrStdout(), heading+text.String())
	return err
}

func writeReport(cmd *cobra.Command, dir string, findings io.Writer) error {
	result, err := store.Open(dir)
	if err != nil {
		return badInput(err)
	}
	defer result.Close()
	if result.Len() > 50_000 { // what is read is nearly all garbage, so collect it sooner
		defer debug.SetGCPercent(debug.SetGCPercent(50))
	}
	if result.Shard != "" {
		warn(cmd, fmt.Sprintf("%s holds only shard %s; merge the shards to report on the whole", dir, result.Shard))
	}
	checker, err := summary.CheckerOf(result.Snapshot)
	if err != nil {
		warn(cmd, "the report leaves out the expected values: "+err.Error())
	}
	defer showElapsed(cmd.ErrOrStderr(), "reporting on "+printable(dir))()
	study, err := summary.Read(cmd.Context(), result, checker)
	if err != nil {
		return badInput(err)
	}
	printFindings(findings, result.Description, report.Find(study))
	if err := report.Write(cmd.Context(), dir, &result.Header, study); err != nil {
		return fmt.Errorf("%s: the report was not written: %w", dir, err)
	}
	fmt.Fprintln(findings, "  Report:", printable(filepath.Join(dir, report.Page)))
	return nil
}

func printFindings(w io.Writer, question string, findings report.Findings) {
	if question != "" {
		fmt.Fprint(w, wrap("  ", "  ", printable(question)))
	}
	columns := make([]column, len(findings.Table[0]))
	for _, row := range findings.Table {
		for i, cell := range row {
			if i == 0 {
				cell = "  " + cell
			}
			columns[i] = column{append(columns[i].cells, cell), i > 0}
		}
	}
	printColumns(w, columns...)
	for _, sentence := range findings.Sentences {
		fmt.Fprint(w, wrap("  ", "    ", printable(sentence)))
	}
}

// wrap breaks a text into lines that suit a terminal, under a hanging indent.
func wrap(first, rest, text string) string {
	const width = 100
	lines, line := "", first
	for i, word := range strings.Fields(text) {
		if i > 0 && utf8.RuneCountInString(line+word) >= width {
			lines, line = lines+line+"\n", rest
		} else if i > 0 {
			line += " "
		}
		line += word
	}
	return lines + line + "\n"
}
