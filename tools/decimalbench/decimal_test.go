// Package decimalbench times numeric against govalues/decimal. It is a module of
// its own, so that users of satkit never download the peer.
package decimalbench

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/govalues/decimal"

	"github.com/satkit-go/satkit/numeric"
)

type (
	money  = numeric.Fixed[int64, numeric.Centi]
	signal = numeric.Fixed[int32, numeric.Frac16]
)

const count = 1024

// inputs holds the same numbers for both libraries.
type inputs struct {
	texts                   [count]string
	prices                  [count]money
	signals                 [count]signal
	peerPrices, peerSignals [count]decimal.Decimal
}

// newInputs makes prices of 3 to 7 digits, and signals of the same sizes. Those
// stay under 1000, so that the peer's 19 digits hold all their 16 places.
func newInputs() *inputs {
	in, random := new(inputs), rand.New(rand.NewPCG(12, 37))
	for i := range count {
		limit := []int32{10, 100, 1000, 100000}[random.IntN(4)]
		in.texts[i] = fmt.Sprintf("%d.%02d", random.Int32N(limit)-limit/4, random.IntN(100))
		in.prices[i], in.peerPrices[i] = numeric.MustParse[money](in.texts[i]), decimal.MustParse(in.texts[i])
		in.signals[i] = numeric.FromRep[signal](random.Int32N(min(limit, 1000) << 16))
		in.peerSignals[i] = decimal.MustParse(in.signals[i].String())
	}
	return in
}

func TestBothDoTheSameWork(t *testing.T) {
	in := newInputs()
	for i, text := range in.texts {
		ours, _ := in.prices[i].AppendText(nil)
		peers, _ := in.peerPrices[i].AppendText(nil)
		if string(ours) != text || string(peers) != text {
			t.Errorf("%s is printed as %s, and by the peer as %s", text, ours, peers)
		}
		if got := in.peerSignals[i].String(); got != in.signals[i].String() {
			t.Errorf("the peer holds %v as %s", in.signals[i], got)
		}
		if numeric.Compare(in.prices[i], in.signals[i]) != in.peerPrices[i].Cmp(in.peerSignals[i]) {
			t.Errorf("%s and %v are ordered differently", text, in.signals[i])
		}
	}
}

func BenchmarkDecimal(b *testing.B) {
	in, text := newInputs(), make([]byte, 0, 64)
	b.Run("parse/ours", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			in.prices[i%count], _ = numeric.Parse[money](in.texts[i%count])
		}
	})
	b.Run("parse/peer", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			in.peerPrices[i%count], _ = decimal.Parse(in.texts[i%count])
		}
	})
	b.Run("append/ours", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			text, _ = in.prices[i%count].AppendText(text[:0])
		}
	})
	b.Run("append/peer", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			text, _ = in.peerPrices[i%count].AppendText(text[:0])
		}
	})
	b.Run("append-binary/ours", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			text, _ = in.signals[i%count].AppendText(text[:0])
		}
	})
	b.Run("append-binary/peer", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			text, _ = in.peerSignals[i%count].AppendText(text[:0])
		}
	})
	var orders [count]int
	b.Run("compare/ours", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			orders[i%count] = numeric.Compare(in.prices[i%count], in.signals[i%count])
		}
	})
	b.Run("compare/peer", func(b *testing.B) {
		for i := uint(0); b.Loop(); i++ {
			orders[i%count] = in.peerPrices[i%count].Cmp(in.peerSignals[i%count])
		}
	})
}
