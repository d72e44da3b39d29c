foreach(folder memory image blocks engine link storage lua screens panel firmware controller)
  add_subdirectory(${folder})
endforeach()
