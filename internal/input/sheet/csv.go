package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

func (s *Sheet) readCSV(data []byte) error {
	text, err := tomlfile.Decode(data)
	if err != nil {
		return err
	}
	separator := rune(0)
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == len("sep=;") && strings.HasPrefix(first, "sep=") {
		separator, text = rune(first[len("sep=")]), rest // Excel's hint, which it shows as no row
	} else {
		separator = findSeparator(text)
	}
	if strings.Count(text, string(separator))+strings.Count(text, "\n") > maxCells {
		return errTooManyCells
	}
	s.pointIsDecimal = separator == ','
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	for end := 0; ; { // end is the last record's last line
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
			return fmt.Errorf("line %d has a quotation mark that is not closed, or not doubled within a cell", parseErr.StartLine)
		} else if err != nil {
			return err
		}
		// The reader skips empty lines, but a spreadsheet numbers them.
		start, _ := reader.FieldPos(0)
		s.rows = append(append(s.rows, make([][]string, start-end-1)...), record)
		end, _ = reader.FieldPos(len(record) - 1)
		end += strings.Count(record[len(record)-1], "\n")
	}
}

// findSeparator returns a tab or a semicolon if most lines that have any separator
// have one outside quotes, and otherwise a comma. Those two come first because a
// comma may be in every number.
func findSeparator(text string) rune {
	lines, seen, quoted := map[rune]int{}, map[rune]bool{}, false
	for _, r := range text + "\n" {
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case r == '\t' || r == ';' || r == ',':
			seen[r] = true
		case r == '\n':
			for separator := range seen {
				lines[separator]++
			}
			clear(seen)
		}
	}
	most := max(lines['\t'], lines[';'], lines[','])
	for _, separator := range "\t;" {
		if 2*lines[separator] > most {
			return separator
		}
	}
	return ','
}
