package flac

// The tests that make WAV files stand outside the package, since wav imports it for Ogg FLAC.
const (
	BlockApplication = blockApplication
	BlockComments    = blockComments
	BlockCueSheet    = blockCueSheet
	BlockPadding     = blockPadding
	BlockPicture     = blockPicture
	LastBlock        = lastBlock

	BlockFrames = blockFrames
	MaskKey     = maskKey

	SheetSize = sheetSize
	TrackSize = trackSize
	IndexSize = indexSize
)
