package png

// pass is the first column and row of one of Adam7's passes, and their steps (section 8.2).
type pass struct{ x, y, right, down int }

// evenPasses fill the even rows. The seventh pass is the odd rows, whole and in order.
var evenPasses = [...]pass{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}}

func (p pass) width(pictureWidth int) int { return (pictureWidth - p.x + p.right - 1) / p.right }

// readEvenRows decodes the first six passes, so that the seventh can stream.
func (r *raster) readEvenRows() error {
	pixelBytes, rowBytes := r.frame.PixelBytes(), r.frame.RowBytes()
	evenRows := (r.frame.Height + 1) / 2
	held, err := r.held.Sized((1 + evenRows) * rowBytes)
	if err != nil {
		return err
	}
	r.evenRows = held[rowBytes:]
	for _, p := range evenPasses {
		pixels := held[:p.width(r.frame.Width)*pixelBytes]
		r.startPass(len(pixels) / pixelBytes)
		for y := p.y; y < r.frame.Height && len(pixels) > 0; y += p.down {
			if err := r.readRow(pixels); err != nil {
				return err
			}
			row := r.evenRows[y/2*rowBytes:][:rowBytes]
			for from, x := 0, p.x; from < len(pixels); from, x = from+pixelBytes, x+p.right {
				copy(row[x*pixelBytes:], pixels[from:from+pixelBytes])
			}
		}
	}
	return nil
}
