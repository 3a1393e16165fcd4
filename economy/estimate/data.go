package estimate

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/internal/input/sheet"
)

const (
	// mostGoods keeps the fit, which is dense, to seconds.
	mostGoods = 200
	// leastObservations is one more than two, which any elasticity and two weights fit exactly.
	leastObservations = 3
)

// Data are one consumer's observed purchases, by observation and then by good.
type Data struct {
	Goods            []string
	Prices, Spending [][]float64
}

// Load reads a CSV or xlsx file with a row for each observation. Each good has a
// column "price.GOOD", and one "spending.GOOD" or "quantity.GOOD". Other columns are left out.
func Load(path string) (*Data, error) {
	content, err := sheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := sheet.Parse(path, content, "")
	if err != nil {
		return nil, err
	}
	h, err := findHeadings(s)
	if err != nil {
		return nil, err
	}
	var rows []int
	for row := h.row + 1; row < s.Rows(); row++ {
		if slices.ContainsFunc(h.columns, func(column int) bool { return s.Label(row, column) != "" }) {
			rows = append(rows, row)
		}
	}
	cells, err := s.Numbers(rows, h.columns, sheet.Notation{Advice: "save the numbers with a decimal point, and no thousands separator"})
	if err != nil {
		return nil, err
	}
	if t := len(cells) - 1; t >= leastObservations && isTotal(cells[t], cells[:t]) {
		return nil, s.Errorf(rows[t], 0, "this row is the total of those above, not an observation; delete it")
	}
	d, n := &Data{Goods: h.goods}, len(h.goods)
	for t, row := range cells {
		for c, x := range row {
			if math.IsNaN(x) || x < 0 || x == 0 && c < n {
				return nil, s.Errorf(rows[t], h.columns[c], "%s needs a number here: a price above 0, or a purchase of 0 or more", s.Label(h.row, h.columns[c]))
			}
		}
		for j, isQuantity := range h.quantities {
			if isQuantity {
				row[n+j] *= row[j]
			}
		}
		d.Prices, d.Spending = append(d.Prices, row[:n]), append(d.Spending, row[n:])
	}
	return d, nil
}

// isTotal reports whether each of a row's numbers is the sum of its column, but for rounding.
func isTotal(last []float64, above [][]float64) bool {
	sums := make([]float64, len(last))
	for _, row := range above {
		floats.Add(sums, row)
	}
	return floats.EqualFunc(last, sums, func(x, sum float64) bool { return math.Abs(x-sum) <= 1e-3*sum })
}

// headings have the goods' price columns, then their purchases'.
type headings struct {
	row        int
	goods      []string
	columns    []int
	quantities []bool
}

// findHeadings reads the first row that has a price.
func findHeadings(s *sheet.Sheet) (h headings, err error) {
	for ; h.row < s.Rows(); h.row++ {
		purchases := map[string]int{}
		for column := range s.Width(h.row) {
			kind, good, _ := strings.Cut(s.Label(h.row, column), ".")
			_, bought := purchases[good]
			switch kind = strings.ToLower(kind); {
			case good == "":
			case kind == "price" && slices.Contains(h.goods, good), (kind == "spending" || kind == "quantity") && bought:
				return h, s.Errorf(h.row, column, "%q has two such columns; give one price, and either spending or quantity", good)
			case kind == "price":
				h.goods, h.columns = append(h.goods, good), append(h.columns, column)
			case kind == "spending" || kind == "quantity":
				purchases[good] = column
			}
		}
		if h.goods != nil {
			return h, h.pair(s, purchases)
		}
	}
	return h, fmt.Errorf("%s: no column is headed price.GOOD; each good needs that, and spending.GOOD or quantity.GOOD", s.Name)
}

func (h *headings) pair(s *sheet.Sheet, purchases map[string]int) error {
	for j, good := range h.goods {
		column, ok := purchases[good]
		if !ok {
			return s.Errorf(h.row, h.columns[j], "%q has a price, but no column spending.%[1]s or quantity.%[1]s", good)
		}
		delete(purchases, good)
		h.columns, h.quantities = append(h.columns, column), append(h.quantities, strings.HasPrefix(strings.ToLower(s.Label(h.row, column)), "quantity"))
	}
	if len(purchases) > 0 {
		column := slices.Min(slices.Collect(maps.Values(purchases)))
		return s.Errorf(h.row, column, "%s has no price column to go with it", s.Label(h.row, column))
	}
	return nil
}
