package economy

import "fmt"

// The limits keep a sparse economy within a few gigabytes. A method that needs
// a dense matrix has a lower limit of its own.
const (
	maxMarkets    = 2_000_000
	maxConsumers  = 1_000_000
	maxProducers  = 4_000_000
	maxNameLength = 200 // characters
	// maxNestDepth is far above the five or six levels of the deepest published models.
	maxNestDepth = 64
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
