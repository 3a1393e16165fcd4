package main

import (
	"fmt"
	"path/filepath"
	"runtime/debug"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/internal/report"
	"github.com/walraslab/walraslab/internal/store"
	"github.com/walraslab/walraslab/internal/summary"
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
		RunE:    func(cmd *cobra.Command, args []string) error { return conclude(cmd, args[0]) },
	}
}

// conclude prints a stored result's conclusions, and writes its report.
func conclude(cmd *cobra.Command, dir string) error {
	result, err := store.Open(dir)
	if err != nil {
		return badInput(err)
	}
	defer result.Close()
	if result.Len() > 50_000 { // what is read is nearly all garbage, so collect it sooner
		defer debug.SetGCPercent(debug.SetGCPercent(50))
	}
	checker, err := summary.CheckerOf(result.Snapshot)
	if err != nil {
		warn(cmd, "the report leaves out the expected values: "+err.Error())
	}
	stop := showElapsed(cmd.ErrOrStderr(), "reading "+printable(dir))
	study, err := summary.Read(cmd.Context(), result, checker)
	stop()
	if err != nil && cmd.Context().Err() == nil {
		return badInput(err)
	} else if err != nil {
		return err
	}
	w := cmd.OutOrStdout()
	if result.Description != "" {
		fmt.Fprint(w, wrap("  ", "  ", printable(result.Description)))
	}
	for _, c := range study.Brief() {
		fmt.Fprint(w, wrap("  * ", "    ", printable(c.Text)))
		for _, item := range c.Items {
			fmt.Fprint(w, wrap("    - ", "      ", printable(item)))
		}
	}
	if err := report.Write(cmd.Context(), dir, &result.Header, study); err != nil {
		return fmt.Errorf("%s: the report was not written: %w", dir, err)
	}
	fmt.Fprintln(w, "  Report:", printable(filepath.Join(dir, report.Page)))
	return nil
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
