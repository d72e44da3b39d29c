foreach(folder memory image blocks engine link controller)
  add_subdirectory(${folder})
endforeach()
