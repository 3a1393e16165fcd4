package economy

import "github.com/walraslab/walraslab/internal/input/tomlfile"

// A place is where a mistake is, in terms that lead to a line of a file.
type place struct {
	role  *role  // nil outside the agents and taxes
	index int    // of the agent or tax, or in a list of goods
	nest  int    // of the agent, counted from 1; 0 is the agent's own table
	key   string // such as "weights" or "world.prices"; empty for a whole agent
	goods [2]string
}

func (p place) in(key string) place { p.key = key; return p }

func (p place) inNest(i int) place { p.nest = i + 1; return p }

// of goes one level further into a table of goods.
func (p place) of(good string) place {
	if p.goods[0] == "" {
		p.goods[0] = good
	} else {
		p.goods[1] = good
	}
	return p
}

// String gives the keys as in a file, such as "weights.steel".
func (p place) String() string {
	path := p.key
	for _, good := range p.goods {
		if good != "" {
			path += "." + tomlfile.Key(good)
		}
	}
	return path
}

func (e *Economy) heading(at place) string {
	var name string
	var nests []Nest
	switch at.role {
	case producers:
		name, nests = e.Producers[at.index].Name, e.Producers[at.index].Nests
	case consumers:
		name, nests = e.Consumers[at.index].Name, e.Consumers[at.index].Nests
	case taxes:
		name = e.Taxes[at.index].Name
	default:
		return ""
	}
	heading := label(at.role.name, at.index, name) + ": "
	if at.nest > 0 {
		heading += label("nest", at.nest-1, nests[at.nest-1].Name) + ": "
	}
	return heading
}

// A mistake is formatted only if it is shown.
type mistake struct {
	at     place
	format string
	args   []any
}
