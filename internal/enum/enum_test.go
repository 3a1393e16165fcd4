package enum

import "testing"

type side int

var sides = Names[side]{1: "left", 2: "right"}

func TestNamesRoundTripInAnyCase(t *testing.T) {
	var s side
	if err := sides.Unmarshal(&s, []byte("RIGHT")); err != nil || s != 2 {
		t.Fatalf("got %d, %v", s, err)
	}
	if text, err := sides.Marshal(s); err != nil || string(text) != "right" {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestUnnamedValuesAreRefused(t *testing.T) {
	for _, s := range []side{-1, 0, 3} {
		if _, err := sides.Marshal(s); err == nil {
			t.Errorf("%s was marshalled", sides.String(s))
		}
	}
	for _, text := range []string{"", "up"} {
		err := sides.Unmarshal(new(side), []byte(text))
		if want := `"` + text + `" is not one of left, right`; err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
