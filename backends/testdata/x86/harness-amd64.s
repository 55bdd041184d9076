# Runs each piece of CODE from each state in the table, and writes out the state
# that it leaves. A state is the cell below.
	.globl main
main:	pushq %rbx
CODE
	xorl %eax,%eax
	popq %rbx
	ret

load:	imull $80,count,%esi
	addl $states,%esi
	movl $cell,%edi
	movl $80,%ecx
	rep movsb
	movb overflow,%al
	addb $127,%al
	movb flags,%ah
	sahf
	movq accumulator,%rax
	movq counter,%rcx
	movq upper,%rdx
	LOADFLOATS
	ret

# show clears ZF unless the states are used up.
show:	movq %rax,accumulator
	movq %rcx,counter
	movq %rdx,upper
	lahf
	movb %ah,flags
	seto overflow
	STOREFLOATS
	pushq %rbx
	movl $cell,%edi
	movl $80,%esi
	movl $1,%edx
	movq stdout,%rcx
	call fwrite
	popq %rbx
	incl count
	andl $15,count
	ret

	.data
	.balign 16
cell:	.space 16
first:	.space 16
second:	.space 16
accumulator: .space 8
counter: .space 8
upper:	.space 8
flags:	.space 1
overflow: .space 7
count:	.long 0
doubles: .word 0x27f
	.section .note.GNU-stack,"",@progbits
	.data
states:
