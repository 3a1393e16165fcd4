package generate

import "github.com/walraslab/walraslab/economy"

// regions is a ring. Each region makes its own variety, and blends it with its
// neighbours' (Armington, 1969). Grain is the same everywhere, and is shipped
// either way at a loss, so most routes are idle.
//
// It has an equilibrium because all production needs labor, and each region's
// labor makes a variety that its neighbours would take any amount of if it were free.
func regions(size int, seed uint64) *economy.Economy {
	d := newRand(Regions, size, seed)
	count, e := size/4, &economy.Economy{}
	// Populations wander, so that neighbours are alike and far regions are not.
	const widest = 1e4
	population := 1.0
	for r := 1; r <= count; r++ {
		labor, variety, blend, grain := indexed("labor", r), indexed("variety", r), indexed("blend", r), indexed("grain", r)
		e.Goods = append(e.Goods, labor, variety, blend, grain)
		population = max(1/widest, min(population*d.hundredths(50, 165), widest))
		people := consumer(indexed("people", r), d.elasticity(40, 150))
		people.Endowment[labor] = population
		people.Weights = economy.Bundle{blend: d.hundredths(50, 90), grain: d.hundredths(10, 40)}
		if r <= size%4 { // to make up the size
			land := indexed("land", r)
			e.Goods = append(e.Goods, land)
			people.Endowment[land], people.Weights[land] = population, 0.1
		}
		sumToOne(people.Weights)
		varieties := economy.Bundle{}
		for _, other := range []int{r%count + 1, (r+count-2)%count + 1} {
			varieties[indexed("variety", other)] = d.hundredths(10, 25)
		}
		varieties[variety] = d.hundredths(50, 70)
		laborPercent := d.integer(50, 80)
		e.Consumers, e.Producers = append(e.Consumers, people), append(e.Producers,
			economy.Producer{Name: indexed("works", r), Form: economy.CobbDouglas, Output: variety, Scale: d.hundredths(150, 250),
				Inputs: economy.Bundle{labor: float64(laborPercent) / 100, blend: float64(100-laborPercent) / 100}},
			economy.Producer{Name: indexed("shops", r), Form: economy.CES, Elasticity: d.elasticity(200, 500), Output: blend, Inputs: varieties},
			economy.Producer{Name: indexed("farms", r), Form: economy.Activity, Net: economy.Bundle{labor: -d.hundredths(70, 130), grain: 1}})
		if count > 1 {
			next := indexed("grain", r%count+1)
			e.Producers = append(e.Producers,
				economy.Producer{Name: indexed("east", r), Form: economy.Activity, Net: economy.Bundle{grain: -1, next: d.hundredths(70, 95)}},
				economy.Producer{Name: indexed("west", r), Form: economy.Activity, Net: economy.Bundle{next: -1, grain: d.hundredths(70, 95)}})
		}
	}
	return e
}
