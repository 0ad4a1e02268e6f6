"""What each public function runs: a table of techniques, with their shares."""
