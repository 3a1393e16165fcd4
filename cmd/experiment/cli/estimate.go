package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/estimate"
	"github.com/walraslab/walraslab/internal/input/lookup"
)

type estimateJSON struct {
	Elasticity      number         `json:"elasticity"`
	ElasticityError number         `json:"elasticity_error"`
	Weights         object[number] `json:"weights"`
	WeightErrors    object[number] `json:"weight_errors"`
	Observations    int            `json:"observations"`
	SumOfSquares    number         `json:"sum_of_squares"`
}

func newEstimateCommand() *cobra.Command {
	var lags int
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "estimate CSV",
		Short: "Estimate a consumer's CES weights and elasticity",
		Long: `Estimate fits CES demand to a table with a row for each observation. Each good needs
a column price.GOOD, and spending.GOOD or quantity.GOOD. It prints the estimates
with their standard errors, and a [[consumer]] to paste into an economy.`,
		Example: `  experiment estimate survey.csv
  experiment estimate years.csv --lags 3      # a time series`,
		Args: oneArgument("table"),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := estimate.Load(args[0])
			if err != nil {
				return badInput(err)
			}
			e, err := estimate.Fit(data, lags)
			if err != nil {
				return badInput(headed(args[0], err))
			}
			if e.Elasticity < 0 {
				warn(cmd, "the elasticity is below 0, which no consumer can have: demand rises with price in these data, so prices may not be exogenous")
			}
			if !asJSON {
				printEstimate(cmd.OutOrStdout(), lookup.Stem(args[0]), e)
				return nil
			}
			j := estimateJSON{Elasticity: number(e.Elasticity), ElasticityError: number(e.ElasticityError), Observations: e.Observations, SumOfSquares: number(e.SumOfSquares)}
			for k, good := range e.Goods {
				j.Weights = append(j.Weights, member[number]{good, number(e.Weights[k])})
				j.WeightErrors = append(j.WeightErrors, member[number]{good, number(e.WeightErrors[k])})
			}
			return printJSON(cmd.OutOrStdout(), j)
		},
	}
	cmd.Flags().IntVar(&lags, "lags", 0, "allow for errors that are correlated over `L` observations")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the estimates as one JSON object")
	return cmd
}

func printEstimate(w io.Writer, name string, e *estimate.Estimate) {
	fmt.Fprintf(w, "%d observations; sum of squared errors in shares %.6g\n", e.Observations, e.SumOfSquares)
	rows := []string{"elasticity"}
	for _, good := range e.Goods {
		rows = append(rows, "weight of "+good)
	}
	printTable(w, "parameter", rows, numberColumn("estimate", append([]float64{e.Elasticity}, e.Weights...)),
		numberColumn("standard error", append([]float64{e.ElasticityError}, e.WeightErrors...)))
	if e.Elasticity >= 0 {
		w.Write((&economy.Economy{Consumers: []economy.Consumer{e.Consumer(name)}}).TOML())
	}
}
