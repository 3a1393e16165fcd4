package economy

import "github.com/walraslab/walraslab/internal/input/tomlfile"

// A place is where a mistake is, in terms that lead to a line of a file.
type place struct {
	role  *role  // nil outside the agents
	index int    // of the agent, or in a list of goods
	key   string // such as "weights" or "world.prices"; empty for a whole agent
	goods [2]string
}

func (p place) in(key string) place { p.key = key; return p }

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
	switch at.role {
	case producers:
		return producers.label(at.index, e.Producers[at.index].Name) + ": "
	case consumers:
		return consumers.label(at.index, e.Consumers[at.index].Name) + ": "
	}
	return ""
}

// A mistake is formatted only if it is shown.
type mistake struct {
	at     place
	format string
	args   []any
}
