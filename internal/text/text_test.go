package text

import "testing"

func TestWriting(t *testing.T) {
	for _, test := range [][2]string{
		{Number(0, 2), "0"}, {Number(0.025, 3), "0.0250"}, {Number(-12345, 2), "-12,000"}, {Number(9.96, 2), "10"},
		{Number(0.000999, 2), "0.0010"}, {Number(2.54e-7, 2), "2.5e-7"}, {Number(3e12, 1), "3e12"},
		{Count(-123456), "-123,456"}, {Count(999), "999"}, {Fixed(-0.04, 1), "0.0"}, {Fixed(-0.06, 1), "-0.1"},
		{Percent(0), "0%"}, {Percent(1.0 / 3), "33%"}, {Percent(0.99999), "99.999%"}, {Percent(0.0002), "0.02%"},
		{List([]string{"a", "b", "c"}, 2), "a, b and c"}, {List([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{Line("水\n\x1b[2J\u202e\uffff"), `水\n\x1b[2J\u202e\uffff`},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
