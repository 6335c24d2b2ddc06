//go:build !linux

package main

// prepareMemory has nothing to do on this system.
func prepareMemory([]string) {}
