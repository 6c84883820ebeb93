package media

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// The kinds of bad input, for errors.Is.
var (
	ErrDamaged     = errors.New("damaged")
	ErrUnsupported = errors.New("unsupported")
	ErrLimit       = errors.New("over the limit")
)

// Damaged reports input that breaks its format: "damaged PNG: bad CRC in IDAT".
func Damaged(format, cause string) error {
	return fmt.Errorf("%w %s: %s", ErrDamaged, format, cause)
}

// Unsupported reports valid input that we do not handle:
// "unsupported JPEG: arithmetic coding".
func Unsupported(format, feature string) error {
	return fmt.Errorf("%w %s: %s", ErrUnsupported, format, feature)
}

// OverLimit reports input past a stated limit: "over the limit of 256 channels".
func OverLimit(limit string) error {
	return fmt.Errorf("%w of %s", ErrLimit, limit)
}

// CutShort turns an early end of input into Damaged, and passes on any other
// error, nil too.
func CutShort(format string, err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return Damaged(format, "the file is cut short")
	}
	return err
}

// CheckMetadata refuses a running total of metadata bytes past MaxMetadata.
func CheckMetadata(total int64) error {
	if total > MaxMetadata {
		return OverLimit("64 MiB of metadata")
	}
	return nil
}

// Undecodable turns a decompressor's complaint into Damaged. It passes on nil,
// this package's errors and those of the file system.
func Undecodable(format string, err error) error {
	err = CutShort(format, err)
	if _, isIO := errors.AsType[*fs.PathError](err); err == nil || isIO || errors.Is(err, ErrDamaged) || errors.Is(err, ErrUnsupported) || errors.Is(err, ErrLimit) {
		return err
	}
	return Damaged(format, err.Error())
}
