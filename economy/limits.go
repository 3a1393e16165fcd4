package economy

import "fmt"

// The limits are far above real use. At maxMarkets, one of the solvers' square
// matrices takes 200 MB.
const (
	maxMarkets    = 5_000
	maxConsumers  = 10_000
	maxProducers  = 50_000
	maxNameLength = 200 // characters
)

func checkSize(goods, publicGoods, producers, consumers int) error {
	const format = "the economy has %d %s; the limit is %d"
	switch markets := int64(goods) + int64(publicGoods)*int64(max(1, consumers)); {
	case producers > maxProducers:
		return fmt.Errorf(format, producers, "producers", maxProducers)
	case consumers > maxConsumers:
		return fmt.Errorf(format, consumers, "consumers", maxConsumers)
	case markets > maxMarkets:
		return fmt.Errorf(format, markets, "markets (its goods, and each public good once for every consumer)", maxMarkets)
	}
	return nil
}
