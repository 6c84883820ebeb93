package formats

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

// clue is a piece of metadata that can be told by a text in it.
type clue struct {
	text string
	// lostAs is the loss that must be reported if the text is not in the output.
	// It is empty for what is derived from the samples.
	lostAs media.LossKind
	// untrue lists the changes after which it must not be there.
	untrue []string
}

var changes = map[string]sound.Change{
	"none":     {},
	"level":    {Level: true},
	"channels": {Level: true, Channels: true},
	"rate":     {Level: true, FromRate: 44100, ToRate: 48000},
	"delay":    {Level: true, FromRate: 44100, ToRate: 44100, Delay: 9},
}

func content(kind media.LossKind, texts ...string) (clues []clue) {
	for _, text := range texts {
		clues = append(clues, clue{text: text, lostAs: kind})
	}
	return clues
}

func measured(texts ...string) (clues []clue) {
	for _, text := range texts {
		clues = append(clues, clue{text: text, untrue: []string{"level", "channels", "rate", "delay"}})
	}
	return clues
}

func credentials(text string) clue {
	return clue{text: text, untrue: []string{"none", "level", "channels", "rate", "delay"}}
}

// sharedID3 and sharedTrailer may be in, before or behind a file of any format.
var (
	sharedID3 = soundtest.ID3("TCOM", "\x00composer!", "APIC", "\x00image/png\x00\x03\x00picture!", "PRIV", "private!", "CHAP", "chapter!",
		"TXXX", "\x00replaygain_album_gain\x00id3-gain!", "COMM", "\x00engiTunNORM\x00itunes!", "GEOB", "\x00application/c2pa\x00signed!")
	sharedTrailer = soundtest.APE("Mood", "mood!", "Blob", "\x00blob!", "MP3GAIN_UNDO", "ape-gain!") + soundtest.ID3v1("", "album!")
	sharedClues   = slices.Concat(content(media.LostTags, "composer!", "picture!", "private!", "mood!", "blob!", "album!"), measured("id3-gain!", "itunes!", "ape-gain!"),
		[]clue{{"chapter!", media.LostChapters, []string{"delay"}}, credentials("signed!")})
)

// specimens has, for each format that is read, a file with every kind of metadata.
var specimens = map[string]func(testing.TB) ([]byte, []clue){
	"wav": func(testing.TB) ([]byte, []clue) {
		file := soundtest.RIFF("bext", soundtest.Padded(soundtest.Padded("take!", 256)+"recorder!", 602)+"history!", "fmt ", soundtest.MonoFormat,
			"JUNK", "filler", "iXML", "<a>scene!<LOUDNESS>ixml-loud!</LOUDNESS></a>", "_PMX", "<x>xmp!</x>", "cart", "cart!", "PEAK", "peak!", "levl", "levl!",
			"axml", "<audioFormatExtended>adm!", "chna", "chna!", "C2PA", "c2pa!", "acid", "acid!", "regn", "region!", "what", "unknown!",
			"LIST", soundtest.List("INFO", "INAM", "title!", "IMED", "medium!"), "data", "abcd",
			"cue ", soundtest.LE(1, 7, 1)+"data"+soundtest.LE(0, 0, 1), "id3 ", sharedID3,
			"LIST", soundtest.List("adtl", "labl", soundtest.LE(7)+"label!", "note", soundtest.LE(7)+"note!"))
		return append(file, sharedTrailer...), slices.Concat(sharedClues, measured("ixml-loud!", "peak!", "levl!"),
			content(media.LostTags, "take!", "recorder!", "history!", "scene!", "xmp!", "cart!", "title!", "medium!"),
			content(media.LostChapters, "label!", "note!"), content(media.LostUnexplained, "unknown!"),
			[]clue{
				credentials("c2pa!"), {"acid!", media.LostChapters, []string{"delay"}}, {"region!", media.LostChapters, []string{"rate", "delay"}},
				{"adm!", media.LostSpeakerLayout, []string{"channels", "delay"}}, {"chna!", media.LostSpeakerLayout, []string{"channels"}},
			})
	},
	"aiff": func(testing.TB) ([]byte, []clue) {
		file := soundtest.FORM("COMM", soundtest.Common(1, 1), "NAME", "title!", "COMT", "\x00\x01"+soundtest.BE(0, 8)+"comment!", "APPL", "XMP <x>xmp!</x>",
			"APPL", "stocapp!", "MIDI", "midi!", "PEAK", "peak!", "trns", "beats!", "what", "unknown!", "SSND", soundtest.BE(0, 0)+"ab",
			"MARK", "\x00\x01\x00\x01"+soundtest.BE(1)+"\x06label!", "ID3 ", sharedID3)
		return append(file, sharedTrailer...), slices.Concat(sharedClues, measured("peak!"), content(media.LostTags, "title!", "comment!", "xmp!", "app!", "midi!"),
			content(media.LostChapters, "label!"), content(media.LostUnexplained, "unknown!"), []clue{{"beats!", media.LostChapters, []string{"rate", "delay"}}})
	},
	"flac": func(tb testing.TB) ([]byte, []clue) {
		blocks := soundtest.Comments("title=title!", "nameless!", "R128_TRACK_GAIN=r128!", "CHAPTER001=00:00:00.000", "CHAPTER001NAME=label!", "CUESHEET=sheet!") +
			soundtest.Block(6, soundtest.BE(4, 0, 0, 0, 0, 0, 0, 5)+"back!") + soundtest.Block(2, "testapp!") + soundtest.Block(2, "riffcart"+soundtest.LE(8)+"archive!") +
			soundtest.Block(5, soundtest.Padded("catalogue!", 395)+"\x01"+soundtest.Padded("", 36)) + soundtest.Block(99, "unknown!")
		file := soundtest.WithBlocks(soundtest.Encode(tb, Find("flac"), soundtest.Music(sound.S16, 1, 9)), blocks)
		return []byte(sharedID3 + string(file) + sharedTrailer), slices.Concat(sharedClues, measured("r128!"), content(media.LostTags, "title!", "nameless!", "back!", "app!"),
			content(media.LostChapters, "label!", "catalogue!"), content(media.LostUnexplained, "unknown!"),
			[]clue{{"sheet!", media.LostChapters, []string{"delay"}}, {"archive!", media.LostTags, []string{"channels", "rate", "delay"}}})
	},
	"mp3": func(testing.TB) ([]byte, []clue) {
		return []byte(sharedID3 + string(soundtest.SilentMP3(3)) + sharedTrailer), sharedClues
	},
}

// lossNames has what a warning calls each clue that is no plain tag. With it, the loss
// of one piece cannot pass for that of another.
var lossNames = map[string]string{
	"picture!": "cover art", "back!": "cover art", "private!": "PRIV", "chapter!": "CHAP", "blob!": "BLOB", "label!": "1 cue", "note!": "notes on cues",
	"scene!": "iXML", "xmp!": "XMP", "cart!": "cart", "acid!": "acid", "region!": "regn", "adm!": "axml", "chna!": "chna", "midi!": "MIDI", "beats!": "trns",
	"nameless!": "without a name", "sheet!": "CUESHEET", "catalogue!": "cue sheet", "archive!": "earlier file's cart", "app!": "APPL|application", "unknown!": "what|type 99",
}

func (c clue) isIn(losses []media.Loss) bool {
	name := regexp.MustCompile(cmp.Or(lossNames[c.text], "tags"))
	return slices.ContainsFunc(losses, func(loss media.Loss) bool { return loss.Kind == c.lostAs && name.MatchString(loss.Message) })
}

func TestEachPieceIsKeptStaleOrLost(t *testing.T) {
	for _, from := range All {
		if from.Open == nil || from.Delegated {
			continue
		}
		if specimens[from.Name] == nil {
			t.Fatalf("%s needs a specimen", from.Name)
		}
		source, clues := specimens[from.Name](t)
		piped, err := soundtest.ReadPipe(open, source)
		if err != nil {
			t.Fatal(err)
		}
		for _, to := range All {
			if to.Create == nil || to.Coders != nil {
				continue
			}
			for name, change := range changes {
				t.Run(from.Name+" to "+to.Name+" after "+name, func(t *testing.T) {
					for _, c := range []soundtest.Clip{decode(t, source), piped} {
						file, notes := soundtest.Convert(t, to, c, change)
						checkClues(t, clues, name, file, notes.Losses)
						var pipe bytes.Buffer
						env := new(media.Env)
						defer env.Close()
						if err := soundtest.Write(env, to, c, change, &pipe); err != nil {
							t.Fatal(err)
						}
						checkClues(t, clues, name, pipe.Bytes(), env.Notes().Losses)
					}
				})
			}
		}
	}
}

func checkClues(t *testing.T, clues []clue, change string, file []byte, losses []media.Loss) {
	t.Helper()
	for _, c := range clues {
		isThere, isUntrue := bytes.Contains(file, []byte(c.text)), slices.Contains(c.untrue, change)
		isStale := c.lostAs == "" || c.lostAs == media.LostSpeakerLayout && change == "channels"
		// A long warning names only the first things.
		isAbridged := slices.ContainsFunc(losses, func(l media.Loss) bool { return l.Kind == c.lostAs && strings.HasSuffix(l.Message, "and more") })
		if isThere && isUntrue {
			t.Errorf("%s is untrue, and still there", c.text)
		} else if !isThere && !isStale && !c.isIn(losses) && !isAbridged {
			t.Errorf("%s is gone, and the losses are %v", c.text, losses)
		}
	}
}

func TestAFormatKeepsItsOwnMetadata(t *testing.T) {
	for _, format := range containers() {
		source, clues := specimens[format.Name](t)
		file, _ := soundtest.Convert(t, format, decode(t, source), changes["level"])
		for _, c := range clues {
			hasNoPlace := c.text == "blob!" || format.Name == "flac" && (c.text == "private!" || c.text == "chapter!")
			if c.lostAs != "" && !hasNoPlace && !bytes.Contains(file, []byte(c.text)) {
				t.Errorf("%s drops %s", format.Name, c.text)
			}
		}
	}
}
