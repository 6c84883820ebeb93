package numeric

import "testing"

type handComplex struct{ re, im int16 }

func (z handComplex) wide() (re, im int64) { return int64(z.re), int64(z.im) }

func handClamp(n int64) int16 { return int16(min(max(n, -32768), 32767)) }

func timeComplex(b *testing.B, name string, ours loop[ComplexQ15], hand loop[handComplex]) {
	got := timeLoop(b, name+"/Q15/fixed", ours, func(n uint64) ComplexQ15 { return complexOf[int16, Frac15](int64(n), int64(n>>16)) })
	for i, want := range timeLoop(b, name+"/Q15/hand", hand, func(n uint64) handComplex { return handComplex{int16(n), int16(n >> 16)} }) {
		if got[i].Re.rep != want.re || got[i].Im.rep != want.im {
			b.Fatalf("%s: result %d is %v, but by hand %v", name, i, got[i], want)
		}
	}
}

func BenchmarkComplex(b *testing.B) {
	timeComplex(b, "AddSat", func(out, z, w, _ *[benchLength]ComplexQ15) {
		for i := range out {
			out[i] = z[i].AddSat(w[i])
		}
	}, func(out, z, w, _ *[benchLength]handComplex) {
		for i := range out {
			out[i] = handComplex{handClamp(int64(z[i].re) + int64(w[i].re)), handClamp(int64(z[i].im) + int64(w[i].im))}
		}
	})
	timeComplex(b, "Mul", func(out, z, w, _ *[benchLength]ComplexQ15) {
		for i := range out {
			out[i] = z[i].Mul(w[i])
		}
	}, func(out, z, w, _ *[benchLength]handComplex) {
		for i := range out {
			a, b := z[i].wide()
			c, d := w[i].wide()
			out[i] = handComplex{int16((a*c - b*d) / (1 << 15)), int16((a*d + b*c) / (1 << 15))}
		}
	})
	timeComplex(b, "MulSat", func(out, z, w, _ *[benchLength]ComplexQ15) {
		for i := range out {
			out[i] = z[i].MulSat(w[i])
		}
	}, func(out, z, w, _ *[benchLength]handComplex) {
		for i := range out {
			a, b := z[i].wide()
			c, d := w[i].wide()
			out[i] = handComplex{handClamp((a*c - b*d + 1<<14) >> 15), handClamp((a*d + b*c + 1<<14) >> 15)}
		}
	})
	timeComplex(b, "Div", func(out, z, w, _ *[benchLength]ComplexQ15) {
		for i := range out {
			out[i] = z[i].Div(w[i])
		}
	}, func(out, z, w, _ *[benchLength]handComplex) {
		for i := range out {
			a, b := z[i].wide()
			c, d := w[i].wide()
			out[i] = handComplex{int16((a*c + b*d) << 15 / (c*c + d*d)), int16((b*c - a*d) << 15 / (c*c + d*d))}
		}
	})
	timeWideComplex[int32, Frac31](b, "Q31")
	timeWideComplex[int64, Frac32](b, "s31.32")
}

func timeWideComplex[R Integer, S Scale](b *testing.B, format string) {
	from := func(n uint64) Complex[R, S] { return complexOf[R, S](int64(n)>>24, int64(n<<24)>>24) }
	timeLoop(b, "MulSat/"+format+"/fixed", func(out, z, w, _ *[benchLength]Complex[R, S]) {
		for i := range out {
			out[i] = z[i].MulSat(w[i])
		}
	}, from)
	timeLoop(b, "DivSat/"+format+"/fixed", func(out, z, w, _ *[benchLength]Complex[R, S]) {
		for i := range out {
			out[i] = z[i].DivSat(w[i])
		}
	}, from)
}
