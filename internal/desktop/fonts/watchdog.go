package fonts

import (
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"porthole/internal/disk"
)

// A sound font takes a small part of these, also on a slow computer.
const (
	// timeForAStep is for reading a font's tables, or drawing a few letters. It grows by a second for each bytesASecond in the file.
	// It is the processor's time, so that no font is blamed for a busy computer, or for a disk that has to wake.
	timeForAStep = 2 * time.Second
	bytesASecond = 4 * disk.MiB
	// memoryForAFont grows by memoryForAByte for each byte in the file.
	memoryForAFont = 256 * disk.MiB
	memoryForAByte = 16
)

const lookEvery = 10 * time.Millisecond

// A watchdog notices when a trial takes too much time or memory.
type watchdog struct {
	// giveUp ends the process. It is called with the lock held, and so never after rest has returned.
	giveUp func(damage string)

	mu       sync.Mutex
	isOnDuty bool
	fileSize int64
	// stepBegan is in the processor's time.
	stepBegan time.Duration
}

func startWatchdog(giveUp func(damage string)) *watchdog {
	w := &watchdog{giveUp: giveUp}
	go func() {
		for range time.Tick(lookEvery) {
			w.look()
		}
	}()
	return w
}

// beginStep gives the trial of a file of that size its time afresh.
func (w *watchdog) beginStep(fileSize int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.isOnDuty = true
	w.fileSize = fileSize
	w.stepBegan = processorTime()
}

// rest is called after each file, and sees to it that the next is not blamed for this one's memory.
func (w *watchdog) rest() {
	w.look() // a vast table can be allocated and given up between two looks
	w.mu.Lock()
	defer w.mu.Unlock()
	w.isOnDuty = false
	if memoryInUse() > memoryForAFont/4 {
		debug.FreeOSMemory()
	}
}

func (w *watchdog) look() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.isOnDuty {
		return
	}
	switch {
	case memoryInUse() > memoryForAFont+memoryForAByte*w.fileSize:
		w.giveUp("it takes too much memory")
	case processorTime()-w.stepBegan > timeForAStep+time.Duration(w.fileSize/bytesASecond)*time.Second:
		w.giveUp("it takes too long")
	}
}

func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
