package sound

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

func TestOtherCodePagesComeBackThroughLatin1(t *testing.T) {
	for text, page := range map[string]encoding.Encoding{
		"Кино – Ђорђе, Ѓ Ќ Џ ђ ќ": charmap.Windows1251, "Привет мир": charmap.CodePage866, "東京": japanese.ShiftJIS,
		"Track 01 アイウ": japanese.ShiftJIS, "張國榮 丂": simplifiedchinese.GBK,
	} {
		stored, _ := page.NewEncoder().String(text)
		if back, err := charmap.ISO8859_1.NewEncoder().String(DecodeText([]byte(stored))); err != nil || back != stored || stored == "" {
			t.Errorf("%s: %q, %v", text, back, err)
		}
	}
}

func TestNoTwoBytesReadAlike(t *testing.T) {
	seen := map[string]bool{}
	for b := range 256 {
		seen[DecodeText([]byte{'a', byte(b), 'z'})] = true
	}
	if len(seen) != 256 || seen["a\uFFFDz"] {
		t.Errorf("%d readings", len(seen))
	}
}

func TestWesternTextKeepsItsQuotes(t *testing.T) {
	for stored, want := range map[string]string{"Don\x92t": "Don’t", "C\x92\xE9tait l\xE0\x00": "C’était là", "Già così": "Già così"} {
		if got := DecodeText([]byte(stored)); got != want {
			t.Errorf("got %q", got)
		}
	}
}
