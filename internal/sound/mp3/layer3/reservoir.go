package layer3

// Frame is all that decoding needs of one frame. Its buffer is reused.
type Frame struct {
	Header Header
	Fault  Fault
	side   side
	main   []byte // its main data, and overread bytes more
}

// Fault is what is wrong with a frame.
type Fault uint8

// The faults. From NoReservoir on, the frame decodes as silence.
const (
	Sound       Fault = iota
	WrongCRC          // in a stream that has had no right one, so the encoder is to blame
	NoReservoir       // its main data starts in frames that are missing
	Damaged
)

func (f Fault) silences() bool { return f >= NoReservoir }

// Set makes f a copy of other.
func (f *Frame) Set(other *Frame) {
	own := f.main[:0]
	own = append(own, other.main...)
	*f = *other
	f.main = own
}

// maxReach is the most that main data can start before its frame.
const maxReach = 511

// Reservoir gathers each frame's main data from the frames before it (section 2.4.2.7).
// The zero value is at the start of a stream.
type Reservoir struct {
	data       []byte
	hadTrueCRC bool
}

// Break says that the next frame does not follow the last.
func (r *Reservoir) Break() { r.data = r.data[:0] }

// Unpack fills dst from the next frame, which is whole and has a valid header.
func (r *Reservoir) Unpack(dst *Frame, frame []byte) {
	h := HeaderAt(frame)
	if len(r.data) > 8*maxReach {
		r.data = r.data[:copy(r.data, r.data[len(r.data)-maxReach:])]
	}
	earlier := len(r.data)
	r.data = append(r.data, frame[h.MainStart():]...)
	dst.Header, dst.Fault, dst.main = h, r.checkCRC(h, frame), dst.main[:0]
	possible := dst.side.parse(h, frame)
	start := earlier - dst.side.reach
	end := start + dst.side.mainBytes(h)
	switch {
	case !possible || end > len(r.data):
		dst.Fault = Damaged
	case start < 0 && end > start:
		dst.Fault = max(dst.Fault, NoReservoir)
	default:
		dst.main = append(append(dst.main, r.data[max(start, 0):max(end, 0)]...), make([]byte, overread)...)
	}
}

func (r *Reservoir) checkCRC(h Header, frame []byte) Fault {
	switch {
	case !h.hasCRC():
		return Sound
	case checksum(h, frame) == storedChecksum(frame):
		r.hadTrueCRC = true
		return Sound
	case r.hadTrueCRC:
		return Damaged
	}
	return WrongCRC
}
