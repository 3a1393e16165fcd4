package vec

// A Level is a set of vector instructions.
type Level int

const (
	Portable Level = iota // plain Go
	AVX2                  // amd64 with AVX2 and FMA
	AVX512                // that, and AVX-512 F, DQ and VL
	NEON                  // any arm64
)

// CPU is the level that kernels use, here and in other packages: at first the
// highest that the processor and the build allow. Only tests change it.
var CPU = detect()

// Levels lists the levels that this machine and build can run, lowest first.
func Levels() []Level {
	if detect() == NEON {
		return []Level{Portable, NEON}
	}
	return []Level{Portable, AVX2, AVX512}[:detect()+1]
}

func (l Level) String() string {
	return [...]string{"portable", "avx2", "avx512", "neon"}[l]
}
