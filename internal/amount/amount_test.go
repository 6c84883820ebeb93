package amount

import (
	"strings"
	"testing"
)

func TestTypedForms(t *testing.T) {
	for _, text := range []string{"-6dB", "−6 DB", " -6.0\u00a0db ", "–6dB", "-.6e1dB"} {
		if value, unit, err := Parse(text, "", "db"); value != -6 || unit != "db" || err != nil {
			t.Errorf("%q: %v %q %v", text, value, unit, err)
		}
	}
	for text, want := range map[string]float64{"0": 0, "250MS": 0.25, "2.5 s": 2.5, "1:30": 90, "1:02:03.5": 3723.5} {
		if got, err := Seconds(text); got != want || err != nil {
			t.Errorf("%q: %v %v", text, got, err)
		}
	}
	if got, _ := Whole("010", 1, 100); got != 10 {
		t.Errorf("010 is %d", got)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{"1,5": "write 1.5", "-2": "negative", "nan": "cannot read", "1e999": "cannot read", "": "cannot read", "2dB": "cannot read"} {
		if _, err := Factor(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
	if _, err := Steps("gain 1,5", map[string]func(string) (float64, error){"gain": Factor}); err == nil || !strings.Contains(err.Error(), "decimal comma") {
		t.Errorf("got %v", err)
	}
}
