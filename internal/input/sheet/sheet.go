// Package sheet reads tables as people save them: CSV with commas, semicolons or
// tabs in any common encoding, or a sheet of an xlsx workbook.
//
// sheet.go has the grid of cells, csv.go and xlsx.go fill it, and numbers.go says
// what counts as a number. Where a cell could be read in two ways, that is an error.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
)

// The limits hold a table of 2,000 accounts.
const (
	maxBytes    = 64 << 20
	maxUnzipped = 256 << 20
	maxCells    = 5_000_000
)

var errTooManyCells = fmt.Errorf("the table has more than the limit of %d cells", maxCells)

// A Sheet is a grid of cells as text. Rows and columns count from 0.
type Sheet struct {
	// Name is the file's, with the sheet's if it is a workbook, for messages.
	Name string
	// Sheets lists a workbook's.
	Sheets []string

	rows [][]string
	// pointIsDecimal says that a point cannot be a thousands separator.
	pointIsDecimal bool
	// workbook is nil for a CSV file, and title is then empty.
	workbook *excelize.File
	title    string
	merged   []area
}

// ReadFile returns a table's bytes, unless there are too many.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	var data []byte
	if err == nil {
		defer f.Close()
		data, err = io.ReadAll(io.LimitReader(f, maxBytes+1))
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	return data, err
}

// Parse reads a file's content, whatever its name says. An empty title means a workbook's first sheet.
func Parse(name string, data []byte, title string) (*Sheet, error) {
	s := &Sheet{Name: name}
	var err error
	switch {
	case len(data) > maxBytes:
		err = fmt.Errorf("the file is larger than the limit of %d MiB", maxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = s.readWorkbook(data, title)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("this is an old .xls workbook, or one with a password; save it as .xlsx or CSV")
	case title != "":
		err = fmt.Errorf("this is a CSV file, which has no sheet %q", title)
	default:
		err = s.readCSV(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}

// Rows counts the rows.
func (s *Sheet) Rows() int { return len(s.rows) }

// Width counts the cells in a row.
func (s *Sheet) Width(row int) int {
	if row >= len(s.rows) {
		return 0
	}
	return len(s.rows[row])
}

func (s *Sheet) raw(row, column int) string {
	if column >= s.Width(row) {
		return ""
	}
	return s.rows[row][column]
}

// Label returns a cell as a name: on one line, with single spaces. Each part of a merged cell has its text.
func (s *Sheet) Label(row, column int) string {
	for _, a := range s.merged {
		if a.top <= row && row <= a.bottom && a.left <= column && column <= a.right {
			row, column = a.top, a.left
		}
	}
	return norm.NFC.String(strings.Join(strings.Fields(s.raw(row, column)), " "))
}

// Address returns a cell's name, such as "B7".
func Address(row, column int) string {
	letters := ""
	for column++; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return fmt.Sprint(letters, row+1)
}

// ParseAddress is the inverse of [Address].
func ParseAddress(address string) (row, column int, err error) {
	column, row, err = excelize.CellNameToCoordinates(strings.ReplaceAll(strings.TrimSpace(address), "$", ""))
	return row - 1, column - 1, err
}

// Errorf returns an error that names the file and a cell.
func (s *Sheet) Errorf(row, column int, format string, args ...any) error {
	return fmt.Errorf("%s, cell %s: %s", s.Name, Address(row, column), fmt.Sprintf(format, args...))
}
