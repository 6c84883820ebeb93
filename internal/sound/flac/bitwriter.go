package flac

type bitWriter struct {
	data           []byte // to its full length; end says how much is written
	end            int
	pending, count uint64 // under 8 bits between calls
}

// put writes the low n bits of value, at most 56.
func (w *bitWriter) put(value uint64, n int) {
	w.pending, w.count = w.pending<<n|value&(1<<n-1), w.count+uint64(n)
	be.PutUint64(w.data[w.end:], w.pending<<(64-w.count))
	w.end, w.count = w.end+int(w.count>>3), w.count&7
}

func (w *bitWriter) putAll(values []int64, n int) {
	for _, v := range values {
		w.put(uint64(v), n)
	}
}

func (w *bitWriter) putRice(folded []uint64, parameter uint64) {
	stop := uint64(1) << parameter
	data := w.data
	end := w.end
	pending := w.pending
	count := w.count
	for _, v := range folded {
		length := v>>(parameter&63) + 1 + parameter
		for ; length > 56; length -= 24 {
			be.PutUint64(data[end:], pending<<(64-count))
			pending, end = 0, end+3
		}
		pending, count = pending<<(length&63)|stop|v&(stop-1), count+length
		be.PutUint64(data[end:], pending<<(-count&63))
		end, count = end+int(count>>3), count&7
	}
	w.end, w.pending, w.count = end, pending, count
}
