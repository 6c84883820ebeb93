package iff

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// SizeOpenEnded is for samples that start here and state no size. Metadata may follow them
// all the same: GStreamer ends a stream with its tags. It returns their size in a file that
// has such a tail, and else pcm.ToTheEnd. On a pipe, it has the data look out for one.
func (w *Walker) SizeOpenEnded(data *pcm.Data) (int64, error) {
	file := w.Source.File()
	if file == nil {
		data.FindTail = w.findTail
		return pcm.ToTheEnd, nil
	}
	rest := file.Size() - w.Source.Offset()
	last := make([]byte, min(rest, searchBytes))
	if _, err := file.ReadAt(last, file.Size()-int64(len(last))); err != nil && !isEnd(err) {
		return 0, err
	}
	if tail := len(last) - w.findTail(last); tail > 0 {
		return rest - int64(tail), nil
	}
	return pcm.ToTheEnd, nil
}

// PipeTail is Tail for a pipe whose data, of this stated size, has been read.
func (w *Walker) PipeTail(data *pcm.Data, size int64) (Found, error) {
	if size == pcm.ToTheEnd {
		w.Source = media.FromBytes(data.Tail)
	} else {
		w.Passed(size)
	}
	return w.Tail()
}

// findTail returns the first place from which known chunks and tags lead exactly to the
// end, which samples all but never do.
func (w *Walker) findTail(last []byte) int {
	first := len(last)
	leadsToEnd := map[int64]bool{int64(first): true}
	for at := len(last) - HeaderSize; at >= 0; at-- {
		head := last[at:]
		if head[0] < 'A' || head[0] > 'z' { // which rules out most places quickly
			continue
		}
		size, padding := trailer.TagSize(head), int64(0)
		if size == 0 && IsID(head) && w.IsMetadata(string(head[:4])) {
			size = HeaderSize + int64(w.Order.Uint32(head[4:]))
			padding = size % 2
		}
		if end := int64(at) + size; size > 0 && (leadsToEnd[end] || leadsToEnd[end+padding]) {
			first, leadsToEnd[int64(at)] = at, true
		}
	}
	return first
}
