//go:build (!amd64 && !arm64) || purego

package walk

func (m *inverse) sweep(column []float64)        { m.sweepGo(column) }
func (m *inverse) exchange(column []float64) int { return m.exchangeGo(column) }
