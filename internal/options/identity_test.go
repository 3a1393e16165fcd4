package options

import "testing"

func TestALaterOptionIdentifiesARunOnlyOffItsDefault(t *testing.T) {
	released := Find("grid")
	later := *released
	later.inEveryID = false
	for value, want := range map[string]bool{released.Default: false, "7": true} {
		var o Options
		if err := released.Set(&o, value); err != nil {
			t.Fatal(err)
		}
		if !released.Identifies(&o) || later.Identifies(&o) != want {
			t.Errorf("at %s: the released option %v, a later one %v", value, released.Identifies(&o), later.Identifies(&o))
		}
	}
}
