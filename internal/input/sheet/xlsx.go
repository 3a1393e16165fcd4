package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/walraslab/walraslab/internal/text"
)

// An area is a merged cell.
type area struct{ top, left, bottom, right int }

// maxMerged keeps finding a label quick. Tables merge only some headings.
const maxMerged = 10_000

func (s *Sheet) readWorkbook(data []byte, title string) (err error) {
	defer func() { // the library trusts a workbook's own indices
		if recover() != nil {
			err = errors.New("the workbook is damaged; open it in a spreadsheet and save it again")
		}
	}()
	// With both limits equal, the library keeps all in memory and leaves no temporary file.
	s.workbook, err = excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if err != nil && strings.Contains(err.Error(), "unzip size") {
		return fmt.Errorf("the workbook unzips to more than the limit of %d MiB", maxUnzipped>>20)
	} else if err != nil {
		return fmt.Errorf("this is not a readable .xlsx workbook: %w", err)
	}
	s.Sheets, s.pointIsDecimal = s.workbook.GetSheetList(), true
	k := slices.IndexFunc(s.Sheets, func(name string) bool { return title == "" || strings.EqualFold(name, title) })
	if k < 0 {
		return fmt.Errorf("the workbook has no sheet %q%s", title, text.Hint(title, s.Sheets))
	}
	s.title = s.Sheets[k]
	if len(s.Sheets) > 1 {
		s.Name += fmt.Sprintf(", sheet %q", s.title)
	}
	if err := s.readRows(); err != nil {
		return err
	}
	return s.readMerged()
}

// readRows takes each cell's stored value, not its display, which may be rounded.
func (s *Sheet) readRows() error {
	rows, err := s.workbook.Rows(s.title)
	if err != nil {
		return err
	}
	defer rows.Close()
	for cells := 0; rows.Next(); {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		if cells += 1 + len(row); cells > maxCells {
			return errTooManyCells
		}
		s.rows = append(s.rows, row)
	}
	return rows.Error()
}

func (s *Sheet) readMerged() error {
	merged, err := s.workbook.GetMergeCells(s.title, true)
	for _, m := range merged[:min(len(merged), maxMerged)] {
		var a area
		a.top, a.left, _ = ParseAddress(m.GetStartAxis())
		a.bottom, a.right, _ = ParseAddress(m.GetEndAxis())
		s.merged = append(s.merged, a)
	}
	return err
}

// lacksValue reports whether an empty cell is a formula that was never calculated.
func (s *Sheet) lacksValue(row, column int) bool {
	if s.workbook == nil || column >= s.Width(row) {
		return false
	}
	formula, _ := s.workbook.GetCellFormula(s.title, Address(row, column))
	if formula == "" {
		return false
	}
	kind, _ := s.workbook.GetCellType(s.title, Address(row, column))
	return kind != excelize.CellTypeFormula // whose stored value is an empty text
}
