package main

import (
	"fmt"
	"log"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// job's commands write to out/. The ratio is against the fastest of its peers.
type job struct {
	name, ours string
	peers      []peer
	target     string
	small      bool // it has no twin in large/
}

// peer's check fails unless its output agrees with ours.
type peer struct{ name, command, check string }

const (
	ffmpeg      = "ffmpeg -v error -nostdin "
	samePPM     = "peers same-pixels out/ours.ppm out/peer.ppm"
	sameJPEG    = "peers same-pixels out/ours.jpg out/peer.jpg"
	nearJPEG    = "peers near-pixels out/ours.jpg out/peer.jpg"
	sameWAV     = "peers same-sound out/ours.wav out/peer.wav 1"
	batchOfJPEG = "satimg brighten 40 photos -o out/ours --quality 90 --subsampling 420"
)

var jobs = []job{
	{name: "brighten, PPM", target: "5", ours: "satimg brighten 40 big.ppm -o out/ours.ppm",
		peers: []peer{{"vips", "vips linear big.ppm out/peer.ppm 1 40 --uchar", samePPM}}},
	{name: "five steps, PPM", target: "0.77", ours: "satimg apply brighten\t10,gain\t1.1,contrast\t1.2,gamma\t1.1,exposure\t0.3 big.ppm -o out/ours.ppm",
		peers: []peer{{"our one step", "satimg brighten 40 big.ppm -o out/peer.ppm",
			"satimg brighten -q 10 big.ppm | satimg gain -q 1.1 | satimg contrast -q 1.2 | satimg gamma -q 1.1 | satimg exposure -q 0.3 | cmp - out/ours.ppm"}}},
	{name: "add two PPMs", target: "3", ours: "satimg mix big.ppm other.ppm --mode add -o out/ours.ppm", peers: []peer{
		// vips widens the sum to 16 bits. Saturating it takes a second command, which is not timed.
		{"vips", "vips add big.ppm other.ppm out/peer.ppm", "vips cast out/peer.ppm out/cast.raw uchar; tail -c $(stat -c %s out/cast.raw) out/ours.ppm | cmp - out/cast.raw"},
		{"GraphicsMagick", "gm composite -compose Plus big.ppm other.ppm out/peer.ppm", samePPM}}},
	{name: "brighten, JPEG", target: "1.5", ours: "satimg brighten 40 big.jpg -o out/ours.jpg --quality 90 --subsampling 420",
		peers: []peer{{"vips", "vips linear big.jpg out/peer.jpg[Q=90,subsample_mode=on] 1 40 --uchar", nearJPEG}}},
	{name: "brighten, PNG", target: "3", ours: "satimg brighten 40 big.png -o out/ours.png",
		peers: []peer{{"vips", "vips linear big.png out/peer.png 1 40 --uchar", "peers same-pixels out/ours.png out/peer.png"}}},
	{name: "brighten, JPEG with its own tables", target: "1.5", ours: "satimg brighten 40 big.jpg -o out/ours.jpg",
		peers: []peer{{"vips", "vips linear big.jpg out/peer.jpg[Q=90,subsample_mode=on] 1 40 --uchar", nearJPEG}}},
	{name: "strip, JPEG", target: "1", ours: "satimg convert big.jpg --strip -o out/ours.jpg",
		peers: []peer{{"jpegtran", "jpegtran -optimize -copy none -outfile out/peer.jpg big.jpg", sameJPEG}}},
	{name: "JPEG to progressive", target: "1", small: true, ours: "satimg convert big.jpg --progressive -o out/ours.jpg",
		peers: []peer{{"jpegtran", "jpegtran -progressive -outfile out/peer.jpg big.jpg", sameJPEG}}},
	thumbnail("JPEG", "big.jpg", "1600", "2.5"),
	thumbnail("JPEG", "big.jpg", "256", "2.5"),
	thumbnail("PNG", "big.png", "1600", "2"),
	toSRGB("Adobe RGB", "wide.tif"),
	toSRGB("CMYK", "inks.tif"),
	{name: "HEIC to JPEG, through vips", target: "0.83", small: true, ours: "satimg convert phone.heic -o out/ours.jpg",
		peers: []peer{{"vips", "vips copy phone.heic out/peer.jpg[Q=90,subsample_mode=on,optimize_coding]", nearJPEG}}},
	{name: "48 JPEGs", target: "1", small: true, ours: batchOfJPEG + " -j 2",
		peers: []peer{{"Pillow, 2 processes", "peers brighten photos out/peer", "peers near-pixels out/ours out/peer"}}},
	{name: "48 JPEGs, 2 workers", target: "1.8", small: true, ours: batchOfJPEG + " -j 2",
		peers: []peer{{"ours on one core", "taskset -c 0 " + strings.Replace(batchOfJPEG, "ours", "peer", 1) + " -j 1", "diff -r out/ours out/peer"}}},
	{name: "gain, WAV", target: "4", ours: "sataudio gain 3dB a.wav -o out/ours.wav", peers: []peer{
		{"SoX", "sox -D a.wav out/peer.wav gain 3", sameWAV}, {"ffmpeg", ffmpeg + "-i a.wav -af volume=3dB out/peer.wav", sameWAV}}},
	{name: "gain, 24-bit WAV", target: "3", ours: "sataudio gain 3dB deep.wav -o out/ours.wav",
		peers: []peer{{"SoX", "sox -D deep.wav out/peer.wav gain 3", "peers same-sound out/ours.wav out/peer.wav 0.004"}}},
	{name: "mix of four WAVs", target: "8", ours: "sataudio mix a.wav b.wav c.wav d.wav -o out/ours.wav",
		// SoX saturates after each addition, so only a sum that never clips is the same.
		peers: []peer{{"SoX", "sox -D -m -v 1 a.wav -v 1 b.wav -v 1 c.wav -v 1 d.wav out/peer.wav", "peers same-sound out/ours.wav out/peer.wav 0 99"}}},
	{name: "normalize -1dB", target: "4", ours: "sataudio normalize -1dB a.wav -o out/ours.wav",
		peers: []peer{{"SoX", "sox -D a.wav out/peer.wav gain -n -1", "peers same-sound out/ours.wav out/peer.wav 3"}}},
	{name: "44.1 to 48 kHz", target: "1.5", ours: "sataudio convert a.wav --rate 48000 -o out/ours.wav",
		peers: []peer{{"SoX", "sox -D a.wav out/peer.wav rate 48000", "peers same-sound out/ours.wav out/peer.wav 40"}}},
	{name: "info, with loudness", target: "3", ours: "sataudio info a.wav",
		peers: []peer{{"ffmpeg", ffmpeg + "-i a.wav -af ebur128=peak=true -f null -", "peers same-loudness a.wav"}}},
	{name: "gain, FLAC", target: "1", ours: "sataudio gain 3dB a.flac -o out/ours.flac",
		peers: []peer{{"SoX", "sox -D a.flac out/peer.flac gain 3", "flac -st out/ours.flac && peers same-sound out/ours.flac out/peer.flac 1"}}},
	{name: "MP3 to WAV", target: "1.2", ours: "sataudio convert a.mp3 -o out/ours.wav", peers: []peer{
		{"mpg123", "mpg123 -q -w out/peer.wav a.mp3", sameWAV}, {"ffmpeg", ffmpeg + "-i a.mp3 out/peer.wav", sameWAV}}},
	{name: "gain, MP3 to WAV", target: "1.2", ours: "sataudio gain 0.5x a.mp3 -o out/ours.wav",
		peers: []peer{{"mpg123", "mpg123 -q -f 16384 -w out/peer.wav a.mp3", sameWAV}}},
	// mp3gain works in place, so its time has a copy in it.
	{name: "normalize, MP3 without loss", target: "1", ours: "sataudio normalize -24LUFS a.mp3 -o out/ours.mp3 --lossless",
		peers: []peer{{"mp3gain", "sh -c cp\ta.mp3\tout/peer.mp3;mp3gain\t-q\t-c\t-r\t-d\t-6\t-s\ts\tout/peer.mp3", "peers whole-steps out/ours.mp3 out/peer.mp3"}}},
	{name: "WAV to MP3, through ffmpeg", target: "0.83", small: true, ours: "sataudio convert a.wav -o out/ours.mp3 --bitrate 128k",
		peers: []peer{{"ffmpeg", ffmpeg + "-i a.wav -b:a 128k out/peer.mp3", "peers near-sound out/ours.mp3 out/peer.mp3"}}},
}

// thumbnail's check is against Pillow, since vipsthumbnail takes shortcuts of its own.
func thumbnail(format, file, size, target string) job {
	ours := "satimg resize " + size + " " + file + " -o out/ours."
	return job{name: "resize to " + size + ", " + format, target: target, ours: ours + "jpg", peers: []peer{{
		"vipsthumbnail", "vipsthumbnail " + file + " -s " + size + " -o out/peer.jpg[Q=90,subsample_mode=on]",
		"test -s out/peer.jpg; " + ours + "png; peers near-lanczos out/ours.png " + file,
	}}}
}

func toSRGB(space, file string) job {
	return job{name: space + " to sRGB, TIFF", target: "1", small: true, ours: "satimg convert --srgb " + file + " -o out/ours.tif",
		peers: []peer{{"vips", "vips icc_transform " + file + " out/peer.tif srgb --embedded", "peers near-lcms out/ours.tif " + file}}}
}

// Words are split at spaces only, so a tab stays inside one.
func words(line string) []string { return strings.Split(line, " ") }

// milliseconds runs a command into an empty out/, since replacing a file costs a flush.
func milliseconds(line string) float64 {
	shell("rm -rf out; mkdir out")
	command := exec.Command(words(line)[0], words(line)[1:]...)
	command.Dir = *work
	start := time.Now()
	if output, err := command.CombinedOutput(); err != nil {
		log.Fatalf("%s: %v\n%s", line, err, output)
	}
	return time.Since(start).Seconds() * 1000
}

// megabytes runs a command in a folder, and returns its peak resident memory.
func megabytes(folder, line string) string {
	kibibytes, _ := strconv.ParseFloat(shell("cd "+folder+"; mkdir -p out; command time -f %M -o memory '"+strings.Join(words(line), "' '")+"' >log 2>&1; cat memory"), 64)
	return fmt.Sprintf("%.0f", kibibytes*1024/1e6)
}

func timeJobs() {
	header("Job", "Ours, ms", "Peers, ms", "Times as fast", "Target", "Our MB", "At 10× the size", "Peers' MB")
	for _, j := range jobs {
		if !wanted(j.name) {
			continue
		}
		var memory, peerMemory, peerTimes []string
		for _, p := range j.peers {
			shell("rm -rf out")
			memory = []string{megabytes(".", j.ours), ""}
			peerMemory = append(peerMemory, megabytes(".", p.command))
			shell(p.check)
		}
		times := make([][]float64, 1+len(j.peers))
		for range *runs { // in turn, so that drift touches all alike
			times[0] = append(times[0], milliseconds(j.ours))
			for i, p := range j.peers {
				times[i+1] = append(times[i+1], milliseconds(p.command))
			}
		}
		fastest := median(times[1])
		for i, p := range j.peers {
			fastest = min(fastest, median(times[i+1]))
			peerTimes = append(peerTimes, fmt.Sprintf("%s %.0f", p.name, median(times[i+1])))
		}
		if !j.small {
			memory[1] = megabytes("large", j.ours)
			shell("rm -rf large/out")
		}
		row(j.name, fmt.Sprintf("%.0f", median(times[0])), strings.Join(peerTimes, "; "), fmt.Sprintf("**%.2f**", fastest/median(times[0])), j.target,
			memory[0], memory[1], strings.Join(peerMemory, "; "))
	}
}

func compareSizes() {
	header("Output", "Ours against the peer", "Target")
	fmt.Println(shell(`rm -rf out; mkdir out; /usr/bin/python3 -B "$ROOT"/tools/bench/peers/sizes.py ` + backgrounds + ` "$ROOT"`))
}
