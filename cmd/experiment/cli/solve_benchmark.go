package cli

import (
	"fmt"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/policy"
)

type benchmarkJSON struct {
	Balanced   bool            `json:"balanced"`
	Imbalances []imbalanceJSON `json:"imbalances"`
}

type imbalanceJSON struct {
	Account policy.Account `json:"account"`
	Name    string         `json:"name"`
	Gap     number         `json:"gap"`
	Size    number         `json:"size"`
}

// gapWords say what a gap above 0, and one below, means for each kind of account.
var gapWords = map[policy.Account][2]string{
	policy.Market:   {"supply exceeds demand", "demand exceeds supply"},
	policy.Producer: {"revenue exceeds cost", "cost exceeds revenue"},
	policy.Consumer: {"income exceeds purchases", "purchases exceed income"},
}

func (j *solveJob) checkBenchmark() error {
	imbalances, err := policy.Imbalances(j.economy)
	if err != nil {
		return badInput(err)
	}
	w, report := j.cmd.OutOrStdout(), benchmarkJSON{len(imbalances) == 0, []imbalanceJSON{}}
	var accounts, names, faults []string
	var gaps, shares []float64
	for _, b := range imbalances {
		report.Imbalances = append(report.Imbalances, imbalanceJSON{b.Account, b.Name, number(b.Gap), number(b.Size)})
		fault := gapWords[b.Account][0]
		if b.Gap < 0 {
			fault, b.Gap = gapWords[b.Account][1], -b.Gap
		}
		accounts, names, faults = append(accounts, string(b.Account)), append(names, b.Name), append(faults, fault)
		gaps, shares = append(gaps, b.Gap), append(shares, 100*b.Gap/b.Size)
	}
	switch {
	case j.json:
		err = printJSON(w, report)
	case report.Balanced:
		fmt.Fprintf(w, "%s: the benchmark balances: every market, producer and consumer is within %g of its own size\n", printable(j.name), policy.BalanceTolerance)
	default:
		fmt.Fprintf(w, "%s: at the reference prices, levels of 1 and the benchmark rates:\n", printable(j.name))
		printTable(w, "account", accounts, textColumn("name", names), textColumn("fault", faults), numberColumn("by", gaps), numberColumn("per cent", shares))
	}
	if err == nil && !report.Balanced {
		err = fmt.Errorf("%s: the benchmark is out of balance in %s", j.name, text.Counted(len(imbalances), "account"))
	}
	return err
}
