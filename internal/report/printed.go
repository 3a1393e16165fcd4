package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/report/table"
)

// reprintTable sets a publication's values beside ours and the exact ones.
func reprintTable(p summary.Reprint) listing {
	l := newListing("printed", fmt.Sprintf("%s: the printed values, ours by method %s on %s, and the exact equilibrium.",
		strings.TrimSuffix(p.Values[0].Source, "."), p.Run.Name(), p.Run.Problem), 1, "Quantity", "Of", "Printed", "Ours", "Exact", "Note")
	if p.Run.Method.Options.Get("model").Text == "allocation" {
		l.Caption += " In the allocation model, demand and supply both include what consumers must sell beyond their holdings."
	}
	var errata []string
	for _, quantity := range summary.GroupBy(p.Values, func(v summary.Printed) string { return v.Quantity }) {
		for _, v := range quantity.Items {
			ours, note := table.Cell{}, table.Text("")
			if v.Got.Valid {
				ours = table.Fixed(v.Got.Value, v.Decimals+1)
			}
			if !v.OK {
				note = table.Text("differs")
			}
			if v.Erratum != "" && !slices.Contains(errata, v.Erratum) {
				errata = append(errata, v.Erratum)
				l.Caption += fmt.Sprintf(" Erratum (%s %s): %s.", v.Quantity, v.Name, strings.TrimSuffix(v.Erratum, "."))
			}
			l.Add(table.Text(capital(strings.ReplaceAll(v.Quantity, "_", " "))), table.Text(v.Name),
				table.Fixed(v.Want, v.Decimals), ours, table.Fixed(v.Exact, v.Decimals+1), note)
		}
	}
	return l
}

func agreementTable(s *summary.Study) listing {
	l := newListing("expected", "Expected values, by source. Errata are known to be wrong, and do differ.", 0, "Source", "Values", "Errata", "Not as expected")
	for _, a := range s.Agreements {
		l.Add(table.Text(a.Source), table.Count(a.Expected), table.Count(a.Errata), table.Count(a.Missed))
	}
	return l
}
